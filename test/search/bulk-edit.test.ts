import { describe, expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { fromNow } from "../support/clock.ts";
import { ACCEPTED, applicant, applicants, crowd, newEvent } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { addForm, find, idsOf, term } from "./support.ts";

const EVERYONE = { and: [] };

const edit = (event, filter, set, query = "") =>
  event.organizer.post(`${event.url}/registrations/bulk-edit${query}`, { filter, set });

async function actionsOf({ registrationId }) {
  const query =
    "select action from registration_history where registration_id = ? order by version";
  return (await env.DB.prepare(query).bind(registrationId).raw()).flat();
}

describe("bulk edits", () => {
  it("counts in a dry run, then changes only what differs, with history and an audit row", async () => {
    const event = await newEvent();
    const majors = ["cs", "CS ", "Études", "Art"];
    const people = await applicants(event, 4, (index) => ({ answers: { major: majors[index] } }));
    const filter = term("answers.major", "ne", "Art");
    const set = { answers: { major: "Études" } };

    const rehearsal = await edit(event, filter, set, "?dryRun=true");
    expect([rehearsal.body, rehearsal.usage.written]).toEqual([
      { dryRun: true, matched: 3, changed: 2, kept: 0 },
      0,
    ]);
    expect(await ok(edit(event, filter, set))).toEqual({
      dryRun: false,
      matched: 3,
      changed: 2,
      kept: 0,
    });
    expect(await find(event.organizer, event, { text: "etudes" })).toEqual(
      idsOf(people.slice(0, 3)),
    );
    expect(await Promise.all(people.map(actionsOf))).toEqual([
      ["created", "edited"],
      ["created", "edited"],
      ["created"],
      ["created"],
    ]);
    expect((await ok(edit(event, filter, set))).changed).toBe(0);
    const audited =
      "select details from audit_trail where event_id = ? and action = 'registrations.updated'";
    expect(await env.DB.prepare(audited).bind(event.id).raw()).toEqual([
      ['{"matched":3,"changed":2,"kept":0,"fields":["answers.major"]}'],
    ]);
  });

  it("changes nothing if any row's form refuses", async () => {
    const event = await newEvent();
    await addForm(event, "travel", [
      { key: "flying", type: "boolean" },
      {
        key: "airport",
        type: "text",
        askIf: { question: "flying", is: "oneOf", value: [true] },
        submit: { required: true },
      },
    ]);
    const submitted = await applicant(event);
    await applicant(event, { submittedAt: null });
    const flier = await applicant(event, { form: "travel", answers: { airport: "YYZ" } });
    await applicant(event, { form: "travel" });
    const [mlh, travel] = ["mlh", "travel"].map((form) => term("form", "eq", form));

    for (const [filter, set, field] of [
      [EVERYONE, { answers: { shirtSize: "M" } }, "answers.shirtSize"],
      [mlh, { answers: { shirtSize: "Huge" } }, "answers.shirtSize"],
      [mlh, { answers: { firstName: null } }, "answers.firstName"],
      [mlh, { answers: { age: 15 } }, "answers.age"],
      [travel, { answers: { flying: true } }, "answers.airport"],
      [undefined, { staffNotes: "x" }, "filter"],
      [EVERYONE, {}, "set"],
    ]) {
      const { status, body } = await edit(event, filter, set);
      expect([status, body.errors[0].field]).toEqual([400, field]);
    }
    expect(await actionsOf(submitted)).toEqual(["created"]);

    const drafts = term("status", "eq", "draft");
    expect((await ok(edit(event, drafts, { answers: { firstName: null } }))).changed).toBe(1);
    const withAirport = term("id", "eq", flier.registrationId);
    expect((await ok(edit(event, withAirport, { answers: { flying: true } }))).changed).toBe(1);
  });

  it("leaves the applicant no trace of a staff note", async () => {
    const event = await newEvent();
    const hacker = await applicant(event);
    const own = () => ok(hacker.get(`${event.url}/registrations`));
    const before = await own();
    await ok(edit(event, EVERYONE, { staffNotes: "Strong", emailConfirmed: true }));
    expect([await own(), await actionsOf(hacker)]).toEqual([before, ["created", "annotated"]]);
  });

  it("revives expired offers only if there are seats for all", async () => {
    const event = await newEvent({ seats: 1 });
    const [one] = await applicants(event, 2, () => ({
      ...ACCEPTED,
      holdsSeat: false,
      rsvpDeadlineAt: 1,
    }));
    const set = { personalDeadlines: { rsvpDeadlineAt: fromNow(DAY) } };
    const preview = (filter) =>
      event.organizer.post(`${event.url}/registrations/bulk-edit?dryRun=true`, { filter, set });
    expect(await outcome(preview(EVERYONE))).toBe("409 no_seat");
    expect((await ok(preview(term("id", "eq", one.registrationId)))).changed).toBe(1);
    expect(await find(event.organizer, event, term("holdsSeat", "eq", true))).toEqual([]);
    expect(await outcome(edit(event, EVERYONE, set))).toBe("409 no_seat");
    await ok(edit(event, term("id", "eq", one.registrationId), set));
    expect(await find(event.organizer, event, term("holdsSeat", "eq", true))).toEqual(idsOf([one]));
  });

  it("edits 10,000 in three trips", async () => {
    const event = await newEvent();
    await crowd(event, 10_000);
    const { body, usage } = await edit(event, EVERYONE, { answers: { school: "Other College" } });
    expect([body.changed, usage.trips]).toEqual([10_000, 3]);
  }, 60_000);
});
