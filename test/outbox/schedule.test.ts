import { afterEach, expect, it } from "vitest";
import { systemContext } from "../../src/core/kernel/context.ts";
import { SCHEDULE } from "../../src/jobs/schedule.ts";
import { metered } from "../../src/local/meter.ts";
import { createRuntime } from "../../src/platform/runtime.ts";
import { DAY, HOUR, MINUTE } from "../../src/platform/time.ts";
import { useMailtrain } from "../mail/providers.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { crowd, newEvent, theAdmin } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { createExecutionContext, env } from "../support/workerd.ts";

/** The same checks hold at 100,000, which takes minutes. */
const PEOPLE = 3600;
const QUARTER = PEOPLE / 4;
const LISTS = ["a", "b", "c", "d"];
/** Of the 1,000 that an invocation may make. */
const MAX_TRIPS = 60;

const run = (query, ...params) =>
  env.DB.prepare(query)
    .bind(...params)
    .run();
const count = (from) => env.DB.prepare(`select count(*) as n from ${from}`).first("n");
const mailed = (template) => count(`jobs where payload ->> 'template' = '${template}'`);

/** Starts each task twice at the same moment, and gives the trips of the costlier run of each. */
async function eachTwice(tasks) {
  let trips = 0;
  for (const task of Object.values(tasks)) {
    const usages = [0, 1].map(() => ({ trips: 0, read: 0, written: 0 }));
    await Promise.all(
      usages.map((usage) => {
        const database = metered(env.DB, usage);
        const runtime = createRuntime(env, createExecutionContext(), { database });
        // With the queue asleep, only the tasks do any work.
        return task(systemContext({ ...runtime, wakeJobs() {} }));
      }),
    );
    trips += Math.max(...usages.map((usage) => usage.trips));
  }
  return trips;
}

/** A quarter each of drafts, open offers, offers that are about to run out, and the waitlist. */
async function busyEvent() {
  const event = await newEvent({
    seats: 2 * QUARTER,
    applicationsCloseAt: fromNow(DAY),
    rsvpDeadlineAt: fromNow(DAY),
    settings: { refillWaitlist: true, applicationReminderHours: 24, rsvpReminderHours: 24 },
  });
  const [admin, mailtrain] = [await theAdmin(), useMailtrain()];
  await ok(admin.put(`${event.url}/saved-filters/all`, { filter: { and: [] } }));
  for (const remoteId of LISTS) {
    mailtrain.lists.set(remoteId, []);
    await ok(admin.put(`${event.url}/mailing-lists/${remoteId}`, { savedFilter: "all", remoteId }));
  }
  await jobsSettled();
  await crowd(event, PEOPLE);
  const set = (quarter, facts) =>
    run(`update registrations set ${facts} where rowid % 4 = ${quarter}`);
  const offered = "decision = 'accepted', released_decision = 'accepted', holds_seat = 1";
  await set(0, "submitted_at = null");
  await set(1, offered);
  await set(2, `${offered}, rsvp_deadline_at = ${Date.now() + HOUR}`);
  await set(3, "decision = 'waitlisted', released_decision = 'waitlisted'");
  return { event, mailtrain };
}

afterEach(() => run("delete from jobs"));

it("runs every scheduled task twice at once, doubling nothing, in a few trips", async () => {
  const { event, mailtrain } = await busyEvent();
  const ended = await newEvent({ endsAt: fromNow(-3 * DAY), settings: { eraseAfterDays: 1 } });
  await crowd(ended, PEOPLE);
  advanceClock(2 * HOUR);

  for (const tasks of Object.values(SCHEDULE)) {
    expect(await eachTwice(tasks)).toBeLessThan(MAX_TRIPS);
  }

  const history = (action) => count(`registration_history where action = '${action}'`);
  const promoted = Math.min(QUARTER, 10_000);
  const erased = await count("registrations where erased_at is not null");
  const audited = env.DB.prepare(
    "select total(details ->> 'count') as n from audit_trail where action = 'registrations.erased'",
  );
  expect(await history("expired")).toBe(QUARTER);
  // The second run may take up where the first had to stop.
  expect([promoted, Math.min(QUARTER, 2 * promoted)]).toContain(await history("promoted"));
  expect(await mailed("promoted")).toBe(await history("promoted"));
  expect(await mailed("application-reminder")).toBe(QUARTER);
  expect(await mailed("rsvp-reminder")).toBe(QUARTER);
  expect(erased).toBeGreaterThanOrEqual(Math.min(PEOPLE, 5000));
  expect.soft([await history("erased"), await audited.first("n")]).toEqual([erased, erased]);

  // Behind a backlog, the comparisons of all lists come due together.
  await run("delete from jobs where kind <> 'mailing-list.sync' or status <> 'pending'");
  expect(await count("jobs")).toBe(LISTS.length);
  advanceClock(30 * MINUTE);
  await run("update jobs set bulk = 0");
  mailtrain.calls.length = 0;
  const { sweepOutbox } = SCHEDULE["* * * * *"];
  expect(await eachTwice({ sweepOutbox })).toBeLessThan(MAX_TRIPS);
  const compared = mailtrain.calls.filter(({ method }) => method === "GET").length;
  const putOff = await count(
    `jobs where status = 'pending' and account_id is null and event_id = '${event.id}'`,
  );
  expect([compared, putOff]).toEqual(PEOPLE < 10_000 ? [3, 1] : [1, 3]);
  expect(mailtrain.calls.length).toBeLessThan(1000);
});
