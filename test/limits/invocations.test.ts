// Requests that come at once, and the fullest runs of the queue and of cron.
import { describe, expect, it, vi } from "vitest";
import { startSessionUnchecked } from "../../src/core/features/accounts/sessions.ts";
import { DAY, HOUR } from "../../src/platform/time.ts";
import { slack } from "../day-of/stand-ins.ts";
import { useMailtrain } from "../mail/providers.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  crowd,
  newEvent,
  person,
  system,
  theAdmin,
} from "../support/fixtures.ts";
import { fetchWorker, ORIGIN, ok, stranger, tally } from "../support/http.ts";
import { HOURLY, jobsSettled, runCron } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const countOf = (query) => env.DB.prepare(`select count(*) as n from ${query}`).first("n");

describe("one KV key", () => {
  it("is written once for quick refreshes of a session", async () => {
    const account = { id: (await person()).id, sessionEpoch: 0, bannedAt: null };
    let { refreshToken } = await startSessionUnchecked(system(), account, { accessMs: DAY });
    advanceClock(HOUR);
    const { mock } = vi.spyOn(env.KV, "put");
    for (let count = 0; count < 5; count++) {
      ({ refreshToken } = await ok(stranger.post("/api/v1/auth/refresh", { refreshToken })));
    }
    expect(mock.calls).toHaveLength(1);
  });

  it("takes statistics and a feed's first readers in turn", async () => {
    slack({ channels: { C0NEWS: [] } });
    const { url, organizer } = await newEvent({ settings: { slackChannelId: "C0NEWS" } });
    const reads = ["statistics?refresh=true", "announcements"].flatMap((path) =>
      times(8, () => organizer.get(`${url}/${path}`)),
    );
    expect(await tally(reads)).toEqual({ 200: 16 });
  });

  it("does not hide fresh statistics while they wait for their turn", async () => {
    const event = await newEvent();
    const { url, organizer } = event;
    await ok(organizer.get(`${url}/statistics`));
    await applicant(event);
    const turn = Promise.withResolvers();
    vi.spyOn(env.KV, "put").mockReturnValue(turn.promise);
    const headers = { authorization: `Bearer ${organizer.token}` };
    await fetchWorker(`${ORIGIN}${url}/statistics?refresh=true`, { headers });
    const { body } = await organizer.get(`${url}/statistics`);
    turn.resolve();
    expect(body.funnel.submitted).toBe(1);
  });

  it("is left to another isolate that has just written it", async () => {
    const { url, organizer } = await newEvent();
    const put = vi.spyOn(env.KV, "put");
    put.mockRejectedValue(new Error("KV PUT failed: 429 Too Many Requests"));
    const logged = vi.spyOn(console, "error");
    await ok(organizer.get(`${url}/statistics`));
    expect([put.mock.calls.length, logged.mock.calls]).toEqual([1, []]);
  });
});

/** Work piles up while wake-ups are lost, so that the next run finds all of it. */
async function withoutQueue(arrange) {
  const { JOBS } = env;
  useSettings({ JOBS: { send: async () => {} } });
  await arrange().finally(() => useSettings({ JOBS }));
}

it("expires offers, refills and reminds at many events at once", async () => {
  const count = env.FULL_SIZE ? 100 : 12;
  const settings = { refillWaitlist: true, rsvpReminderHours: 48 };
  const waiting = { decision: "waitlisted", releasedDecision: "waitlisted" };
  for (let made = 0; made < count; made++) {
    const event = await newEvent({ seats: 1, settings });
    await applicant(event, { ...ACCEPTED, rsvpDeadlineAt: Date.now() + HOUR });
    await applicant(event, waiting);
  }
  advanceClock(2 * HOUR);
  const promoted = () => countOf("registration_history where action = 'promoted'");
  for (let minute = 1; minute <= Math.ceil(count / 10); minute++) {
    await runCron();
    expect(await promoted()).toBe(Math.min(minute * 10, count));
  }
  await runCron(HOURLY);
});

it("syncs every list of several events that all changed at once", async () => {
  const [admin, mailtrain] = [await theAdmin(), useMailtrain()];
  const [events, lists] = env.FULL_SIZE ? [8, 20] : [5, 2];
  await withoutQueue(async () => {
    for (let made = 0; made < events; made++) {
      const event = await newEvent();
      const filter = { field: "email", op: "matches", value: "example" };
      await ok(admin.put(`${event.url}/saved-filters/all`, { filter }));
      for (const remoteId of times(lists, (index) => `${event.slug}-${index}`)) {
        mailtrain.lists.set(remoteId, []);
        await ok(
          admin.put(`${event.url}/mailing-lists/${remoteId}`, { savedFilter: "all", remoteId }),
        );
      }
      await applicant(event);
    }
    await env.DB.exec("update jobs set due_at = 0, bulk = 1 where status = 'pending'");
    await runCron();
  });
  const ran = "jobs where kind = 'mailing-list.sync' and status = 'done'";
  expect(await countOf(`(select distinct event_id from ${ran})`)).toBe(2);
  await env.JOBS.send({ requestId: "test" });
  await jobsSettled();
  const sizes = [...mailtrain.lists.values()].map(({ length }) => length);
  expect(sizes).toEqual(times(events * lists, () => 1));
});

it.runIf(env.FULL_SIZE)("erases as much as an hourly run may", { timeout: 900_000 }, async () => {
  for (let made = 0; made < 30; made++) {
    await crowd(await newEvent({ endsAt: fromNow(HOUR), settings: { eraseAfterDays: 1 } }), 200);
  }
  advanceClock(2 * DAY);
  await runCron(HOURLY);
  expect(await countOf("registrations where erased_at is not null")).toBe(5000);
});
