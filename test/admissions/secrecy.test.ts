import { describe, expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { grade } from "../review/support.ts";
import { term } from "../search/support.ts";
import { fromNow } from "../support/clock.ts";
import { applicant, CONFIRMED, holderOf, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { sendExport } from "../transfer/helpers.ts";
import { decide, release, setFacts } from "./support.ts";

const REFUSED = /^4\d\d audience_unreleased$/;
const ACCEPTED_SO_FAR = term("decision", "eq", "accepted");

describe("choosing people by an unreleased decision", () => {
  it("makes no file for outsiders until it is released", async () => {
    const event = await newEvent();
    await ok(decide(event, await applicant(event), "accepted"));
    await ok(event.organizer.put(`${event.url}/saved-filters/in`, { filter: ACCEPTED_SO_FAR }));
    const filter = JSON.stringify({ not: { text: "accepted", fields: ["decision"] } });
    const downloads = async () => [
      await outcome(sendExport(event, { audience: "sponsor", savedFilter: "in" })),
      await outcome(sendExport(event, { audience: "mlh", filter })),
      await outcome(event.organizer.get(`${event.url}/resume-book?savedFilter=in`)),
    ];
    for (const result of await downloads()) expect(result).toMatch(REFUSED);
    expect(await outcome(sendExport(event, { savedFilter: "in" }))).toBe("200");

    await ok(release(event));
    expect(await downloads()).toEqual(["200", "200", "200"]);
  });

  it("makes no edit that they would see", async () => {
    const event = await newEvent();
    const hacker = await applicant(event);
    await ok(decide(event, hacker, "accepted"));
    const status = async () => (await hacker.get(`${event.url}/me`)).text;
    const edit = (set) =>
      outcome(
        event.organizer.post(`${event.url}/registrations/bulk-edit`, {
          filter: ACCEPTED_SO_FAR,
          set,
        }),
      );
    const before = await status();
    expect(await edit({ personalDeadlines: { rsvpDeadlineAt: fromNow(DAY) } })).toMatch(REFUSED);
    expect(await edit({ answers: { school: "Other College" } })).toMatch(REFUSED);
    expect(await edit({ staffNotes: "Strong" })).toBe("200");
    expect(await status()).toBe(before);
  });
});

describe("an organizer who applied", () => {
  it("cannot ask a preview or a precondition for their own decision", async () => {
    const event = await newEvent();
    const own = await applicant(event, { who: event.organizer, decision: "rejected" });
    const preview = release(event, { registrationIds: [own.registrationId] }, "?dryRun=true");
    expect(await ok(preview)).toMatchObject({ released: 0, counts: { rejected: 0 } });
    for (const decision of ["rejected", "accepted"]) {
      const guess = setFacts(event, own, { expected: { decision } });
      expect(await outcome(guess)).toMatch(/conflict_of_interest/);
    }
  });

  it("sees neither their marks nor their score", async () => {
    const event = await newEvent();
    const own = await applicant(event, { who: event.organizer });
    const colleague = await person({ role: "organizer", event });
    await grade(event, own, 1, colleague);
    const marks = `${event.url}/registrations/${own.registrationId}/marks`;
    expect(await outcome(own.get(marks))).toMatch(/conflict_of_interest/);
    expect((await ok(own.get(`${event.url}/ranks`))).items).toEqual([]);
    expect((await ok(colleague.get(`${event.url}/ranks`))).items).toHaveLength(1);
  });
});

it("previews a release only for someone who may read decisions", async () => {
  const event = await newEvent();
  const releaser = await holderOf(event, "decisions:release");
  const url = `${event.url}/decisions/release`;
  expect(await outcome(releaser.post(`${url}?dryRun=true`, {}))).toBe("403 forbidden");
  expect(await outcome(releaser.post(url, {}))).toBe("200");
});

it("lets someone back into an open event until their rejection is released", async () => {
  const event = await newEvent({ admission: "open" });
  const hacker = await applicant(event, CONFIRMED);
  await ok(decide(event, hacker, "rejected"));
  const comeBack = async () => {
    await ok(hacker.post(`${event.url}/me/registration/withdraw`, {}));
    return (await ok(hacker.post(`${event.url}/me/registration/submit`, {}))).status;
  };
  expect(await comeBack()).toBe("confirmed");
  expect((await ok(release(event))).counts.rejected).toBe(1);
  expect(await comeBack()).toBe("rejected");
});
