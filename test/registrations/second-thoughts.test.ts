import { describe, expect, it } from "vitest";
import { decide, rsvp, urlOf } from "../admissions/support.ts";
import { faults, mine, save, statusOf, submit } from "../support/applying.ts";
import { ACCEPTED, applicant, newEvent, person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";
import { importFile } from "../transfer/helpers.ts";

const ownOf = async (who, event) => (await statusOf(who, event)).registration;

describe("a registration's version", () => {
  it("lets one of two devices save, and refuses a stale Submit", async () => {
    const [event, who] = [await newEvent(), await person()];
    const { version } = await ok(save(who, event, { firstName: "A" }, { version: 0 }));
    expect(await outcome(save(who, event, { firstName: "B" }, { version: 0 }))).toBe(
      "409 version_conflict",
    );
    const saves = ["C", "D", "E"].map((firstName) => save(who, event, { firstName }, { version }));
    expect(await tally(saves)).toEqual({ 200: 1, "409 version_conflict": 2 });
    expect(await outcome(who.post(`${mine(event)}/submit`, { version }))).toBe(
      "409 version_conflict",
    );
    expect((await ok(save(who, event, { firstName: "F" }))).answers.firstName).toBe("F");
  });

  it("keeps a colleague's note, and tells the applicant of neither notes nor decisions", async () => {
    const event = await newEvent();
    const who = await applicant(event);
    const url = urlOf(event, who);
    const [{ version }, own] = [await ok(event.organizer.get(url)), await ownOf(who, event)];
    await ok(event.organizer.patch(url, { staffNotes: "Needs a ramp", version }));
    expect(await outcome(event.organizer.patch(url, { staffNotes: "", version }))).toBe(
      "409 version_conflict",
    );
    await ok(decide(event, who, "rejected"));
    expect(await ownOf(who, event)).toEqual(own);
    await ok(save(who, event, { shirtSize: "M" }, { version: own.version }));
  });
});

describe("a consent", () => {
  const sharing = async (who, event) => {
    const { answers, enteredConsents } = await ownOf(who, event);
    return [answers.shareWithSponsors, enteredConsents.shareWithSponsors];
  };

  it("is never turned from its giver's No into a Yes by staff or a file", async () => {
    const event = await newEvent();
    const [refuser, silent] = [await person(), await person()];
    const { id } = await ok(submit(refuser, event, { shareWithSponsors: false }));
    await ok(submit(silent, event));
    const yes = { answers: { shareWithSponsors: true } };

    expect(
      Object.keys(await faults(event.organizer.patch(`${event.url}/registrations/${id}`, yes))),
    ).toEqual(["answers.shareWithSponsors"]);
    const edited = await ok(
      event.organizer.post(`${event.url}/registrations/bulk-edit`, {
        filter: { and: [] },
        set: yes,
      }),
    );
    expect(edited).toMatchObject({ matched: 2, changed: 1, kept: 1 });
    await importFile(event, `email,shareWithSponsors\n${refuser.email},Yes\n`, {
      existing: "update",
    });
    expect(await sharing(refuser, event)).toEqual([false, undefined]);
    expect(await sharing(silent, event)).toEqual([true, "staff"]);

    await ok(save(silent, event, { shareWithSponsors: false }));
    expect(await sharing(silent, event)).toEqual([false, undefined]);
  });

  it("from a file is marked so, and gives way to a later No", async () => {
    const [event, who] = [await newEvent(), await person()];
    await importFile(event, `email,shareWithSponsors\n${who.email},Yes\n`);
    expect(await sharing(who, event)).toEqual([true, "import"]);
    await importFile(event, `email,shareWithSponsors\n${who.email},No\n`, { existing: "update" });
    expect(await sharing(who, event)).toEqual([false, "import"]);
  });

  it("of a guardian shows on their link afterwards, and ends when another is named", async () => {
    const [event, who, guardianEmail] = [await newEvent(), await person(), uniqueEmail("guardian")];
    await ok(submit(who, event, { age: 16, guardianName: "Pat", guardianEmail }));
    const token = await linkTokenFor(guardianEmail, "guardian-consent");
    await ok(stranger.post("/api/v1/guardian-consent", { token }));
    const look = () => stranger.post("/api/v1/guardian-consent/preview", { token });
    expect((await ok(look())).consentedAt).not.toBeNull();
    expect((await ownOf(who, event)).guardianConsentBy).toBe("guardian");

    expect((await ok(save(who, event, { guardianName: "Sam" }))).guardianConsentedAt).toBeNull();
    expect(await outcome(look())).toBe("400 invalid_link");
    expect(await linkTokenFor(guardianEmail, "guardian-consent")).not.toBe(token);
  });
});

it("does not submit a guardian once the age is corrected", async () => {
  const [event, who] = [await newEvent(), await person()];
  await ok(save(who, event, { age: 16, guardianName: "Pat", guardianEmail: uniqueEmail() }));
  await ok(submit(who, event, { age: 26 }));
  const [{ answers }] = (await ok(who.get("/api/v1/me/data"))).registrations;
  expect([answers.age, answers.guardianName, answers.guardianEmail]).toEqual([
    26,
    undefined,
    undefined,
  ]);
});

it("lets someone who is coming correct what they answered with their RSVP", async () => {
  const event = await newEvent();
  const who = await applicant(event, ACCEPTED);
  const contact = { emergencyContactName: "Pat" };
  expect(await faults(save(who, event, contact))).toEqual({
    "answers.emergencyContactName": "wrong_stage",
  });
  await ok(rsvp(event, who, true, contact));
  expect(
    (await ok(save(who, event, { emergencyContactName: "Sam" }))).answers.emergencyContactName,
  ).toBe("Sam");
});

it("takes only a phone number as the profile's phone number", async () => {
  const [who, old] = [await person(), await person({ profile: { phone: "call me" } })];
  expect(await faults(who.patch("/api/v1/me", { profile: { phone: "call me" } }))).toEqual({
    "profile.phone": "invalid",
  });
  await ok(who.patch("/api/v1/me", { profile: { phone: "+44 7700 900123" } }));
  await ok(old.patch("/api/v1/me", { profile: { phone: "call me", firstName: "Ada" } }));
});
