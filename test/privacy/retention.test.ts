import { describe, expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { counts, term } from "../search/support.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { applicant, CONFIRMED, crowd, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { HOURLY, jobsSettled, runCron } from "../support/jobs.ts";
import { tablesHolding } from "./support.ts";

const ending = () => newEvent({ endsAt: fromNow(DAY), settings: { eraseAfterDays: 30 } });

describe("an event that erases personal data", () => {
  it("does so when the time has come, and keeps its counts and people's accounts", async () => {
    const [event, other] = [await ending(), await newEvent({ endsAt: fromNow(DAY) })];
    const answers = { firstName: "Quixotry" };
    const member = await applicant(event, { answers, ...CONFIRMED });
    await applicant(other, { who: member });
    const imported = await applicant(event, {
      answers,
      who: await person({ emailVerifiedAt: null }),
    });
    await ok(stranger.post(`${event.url}/subscribers`, { email: "curious@example.com" }));
    await jobsSettled();
    const byStatus = () => ok(counts(event.organizer, event, { by: ["status"] }));
    const before = await byStatus();

    advanceClock(31 * DAY - 60_000);
    await runCron(HOURLY);
    expect(await tablesHolding("Quixotry")).toContain("registrations");
    advanceClock(120_000);
    await runCron(HOURLY);

    expect(await tablesHolding("Quixotry", imported.email)).toEqual([]);
    expect(await tablesHolding("curious@example.com")).not.toContain("subscribers");
    expect(await byStatus()).toEqual(before);
    expect((await event.organizer.get(`${event.url}/registrations`)).text).not.toContain(
      member.email,
    );
    const { registrations } = await ok(member.get("/api/v1/me/data"));
    expect(registrations).toMatchObject([
      { event: { id: other.id }, answers: { firstName: "Ada" } },
    ]);
  });

  it("takes 5,000 in a run, and the rest in the next", async () => {
    const event = await ending();
    await crowd(event, 5100);
    advanceClock(32 * DAY);
    const filter = term("erasedAt", "exists", false);
    for (const left of [100, 0]) {
      await runCron(HOURLY);
      expect((await ok(counts(event.organizer, event, { filter }))).total).toBe(left);
    }
  }, 60_000);

  it("is brought forward only by someone who may erase registrations", async () => {
    const event = await ending();
    const { organizer, url } = event;
    for (const sooner of [{ settings: { eraseAfterDays: 1 } }, { endsAt: fromNow(-90 * DAY) }]) {
      expect(await outcome(organizer.patch(url, sooner))).toBe("403 forbidden");
    }
    await ok(organizer.patch(url, { name: "Renamed", endsAt: fromNow(2 * DAY) }));
    const { settings } = await ok(
      (await theAdmin()).patch(url, { settings: { eraseAfterDays: null } }),
    );
    expect(settings.eraseAfterDays).toBeNull();
  });
});
