import { eq } from "drizzle-orm";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { roleBindings } from "../../src/core/features/access/tables.ts";
import { mergedAnswers } from "../../src/core/model/registrations/answers-sql.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { newId } from "../../src/platform/ids.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  holderOf,
  newEvent,
  person,
  system,
} from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { addForm, counts, find, idsOf, search, term } from "./support.ts";

const SHARES = { shareWithSponsors: true };

let event: Awaited<ReturnType<typeof newEvent>>;
let sponsor: Awaited<ReturnType<typeof person>>;

beforeAll(async () => {
  event = await newEvent();
  sponsor = await person({ role: "sponsor", event });
  // `major` is for sponsors on the default form, and for staff alone on this one.
  await addForm(event, "quiet", [
    { key: "firstName", type: "text", read: ["applicant", "staff", "sponsor"] },
    { key: "major", type: "text", read: ["staff"] },
    { key: "flagged", type: "text", read: ["staff"] },
    { key: "shareWithSponsors", type: "consent" },
  ]);
});

it("tells a hacker or a sponsor nothing that depends on a hidden field", async () => {
  const people = await applicants(event, 8, (index) => ({
    form: index % 2 ? "mlh" : "quiet",
    answers: { firstName: `Name ${index % 3}`, shareWithSponsors: index < 6, major: "apple" },
  }));
  const words = ["apple", "pear", "accepted", "rejected"];
  const setSecrets = (shift) => {
    const { db } = system();
    return db.batch(
      people.map(({ registrationId }, index) => {
        const secret = words[(index + shift) % 2];
        const answers = {
          flagged: secret,
          ...(index % 2 === 0 && { major: secret }),
          ...(index > 0 && { phone: secret }),
          ...(index >= 6 && { firstName: secret, major: secret }),
        };
        return db
          .update(registrations)
          .set({
            ...mergedAnswers(answers),
            decision: words[2 + ((index + shift) % 2)],
            holdsSeat: (index + shift) % 2 === 0,
            staffNotes: secret,
            extras: { note: index > 0 ? secret : "their own" },
          })
          .where(eq(registrations.id, registrationId));
      }),
    );
  };

  const { items } = await ok(event.organizer.get(`${event.url}/registrations/fields`));
  const field = fc.oneof(
    { arbitrary: fc.constantFrom("answers.major", "answers.firstName", "email"), weight: 8 },
    fc.constantFrom("answers.flagged", "answers.phone", "decision", "staffNotes", "extras.note"),
    fc.constantFrom(...items.map(({ name }) => name)),
  );
  const word = fc.constantFrom(...words);
  const leaf = fc.oneof(
    fc.record({ field, op: fc.constantFrom("eq", "ne", "gt", "contains", "matches"), value: word }),
    fc.record({ field, op: fc.constant("exists"), value: fc.boolean() }),
    fc.record({ text: word }),
  );
  const filter = fc.oneof(leaf, fc.record({ not: leaf }), fc.record({ or: fc.tuple(leaf, leaf) }));
  const probes = fc.sample(fc.tuple(filter, field, fc.boolean()), { seed: 7, numRuns: 80 });
  const repliesTo = async (who, some = probes) => {
    const replies = [];
    for (const [filter, name, isCount] of some) {
      const { status, body } = await (isCount
        ? counts(who, event, { filter, by: [name] })
        : search(who, event, { filter, sort: [name], limit: 3 }));
      replies.push({ status, ...body, requestId: undefined, instance: undefined });
    }
    return replies;
  };
  const world = async (shift) => {
    await setSecrets(shift);
    return {
      hacker: await repliesTo(people[0]),
      sponsor: await repliesTo(sponsor),
      staff: await repliesTo(event.organizer, probes.slice(0, 10)),
    };
  };

  const [one, other] = [await world(0), await world(1)];
  expect(one.hacker).toEqual(other.hacker);
  expect(one.sponsor).toEqual(other.sponsor);
  // The probes can tell the worlds apart, and most of them run.
  expect(one.staff).not.toEqual(other.staff);
  expect(one.sponsor.filter(({ status }) => status === 200).length).toBeGreaterThan(30);
  expect(one.hacker.every(({ status }) => status === 200 || status === 400)).toBe(true);
}, 120_000);

describe("who may search what", () => {
  it("refuses a hidden field exactly as one that does not exist", async () => {
    const refusal = async (name) => {
      const { status, body } = await search(sponsor, event, { filter: term(name, "eq", 1) });
      return JSON.stringify([status, body.code, body.detail, body.errors]).replaceAll(name, "?");
    };
    const missing = await refusal("answers.nothing");
    expect(missing).toContain("unknown_field");
    for (const name of ["answers.phone", "decision", "scores.final", "extras.note", "status"]) {
      expect(await refusal(name)).toBe(missing);
    }
  });

  it("shows sponsors only those who consented, and only what they share", async () => {
    const event = await newEvent();
    const sponsor = await person({ role: "sponsor", event });
    const [sharing, ...others] = [
      await applicant(event, { answers: SHARES, ...ACCEPTED }),
      await applicant(event),
      await applicant(event, { answers: SHARES, submittedAt: null }),
      await applicant(event, { answers: SHARES, withdrawnAt: 1 }),
      await applicant(event, { answers: SHARES, deletedAt: 1 }),
    ];
    const shared = {
      id: sharing.registrationId,
      email: sharing.email,
      kind: "hacker",
      files: {},
      answers: {
        firstName: "Ada",
        lastName: "Example",
        school: "Example University",
        levelOfStudy: "Graduate",
      },
    };
    const list = await ok(sponsor.get(`${event.url}/registrations`));
    expect(list).toEqual({ items: [shared], nextCursor: null, total: 1 });

    const read = ({ registrationId }) =>
      sponsor.get(`${event.url}/shared-registrations/${registrationId}`);
    expect(await ok(read(sharing))).toEqual(shared);
    for (const other of others) {
      expect(await outcome(read(other))).toBe("404 registration_not_found");
    }
    for (const query of ["as=staff", "as=door", "deleted=include"]) {
      const wider = sponsor.get(`${event.url}/registrations?${query}`);
      expect(await outcome(wider)).toBe("403 forbidden");
    }
    expect((await stranger.get(`${event.url}/registrations`)).status).toBe(401);
  });

  it("gives a hacker their own row, and the door those who may come", async () => {
    const event = await newEvent();
    const coming = await applicant(event, { ...CONFIRMED, answers: { shirtSize: "M" } });
    const unreleased = await applicant(event, { decision: "accepted" });
    expect(await find(unreleased, event)).toEqual(idsOf([unreleased]));
    expect(await find(await person(), event)).toEqual([]);

    const { items } = await ok(search(await person({ role: "volunteer", event }), event, {}));
    expect(items.map(({ id, answers }) => ({ id, answers }))).toEqual([
      {
        id: coming.registrationId,
        answers: { firstName: "Ada", lastName: "Example", shirtSize: "M" },
      },
    ]);
  });

  it("keeps an organiser's own decision from them", async () => {
    const event = await newEvent();
    const facts = { decision: "rejected", staffNotes: "no" };
    await applicant(event, { who: event.organizer, ...facts });
    const other = await applicant(event, facts);
    for (const filter of [
      term("decision", "eq", "rejected"),
      term("staffNotes", "matches", "no"),
    ]) {
      expect(await find(event.organizer, event, filter)).toEqual(idsOf([other]));
    }
  });

  it("runs a saved filter with the rights of whoever uses it", async () => {
    const event = await newEvent();
    const sponsor = await person({ role: "sponsor", event });
    const [sharing, quiet] = [await applicant(event, { answers: SHARES }), await applicant(event)];
    const save = (name, filter) =>
      ok(event.organizer.put(`${event.url}/saved-filters/${name}`, { filter }));
    await save("graduates", term("answers.levelOfStudy", "eq", "Graduate"));
    await save("adults", term("answers.age", "gte", 18));

    const using = (who, savedFilter) => find(who, event, undefined, { savedFilter });
    expect(await using(event.organizer, "graduates")).toEqual(idsOf([sharing, quiet]));
    expect(await using(sponsor, "graduates")).toEqual(idsOf([sharing]));
    const refused = await search(sponsor, event, { savedFilter: "adults" });
    expect(refused.body.code).toBe("unknown_field");
    expect(refused.text).not.toContain("answers.age");
    expect(await outcome(sponsor.get(`${event.url}/saved-filters`))).toBe("403 forbidden");
  });

  it("finds people by the roles that they hold here", async () => {
    const [event, elsewhere] = [await newEvent(), await newEvent()];
    const [here, there] = await applicants(event, 2);
    const { db, now } = system();
    const bind = ({ id }, eventId) =>
      db
        .insert(roleBindings)
        .values({ id: newId(now), accountId: id, role: "mentor", eventId, createdAt: now });
    await db.batch([bind(here, event.id), bind(there, elsewhere.id)]);
    const mentors = await find(event.organizer, event, term("roles", "eq", "mentor"));
    expect(mentors).toEqual(idsOf([here]));
  });
});

it("keeps team codes from staff who may not change teams", async () => {
  const event = await newEvent();
  const { code } = await ok((await applicant(event)).post(`${event.url}/me/team`, {}));
  const reader = await holderOf(event, "registrations:read", "teams:read");
  const byCode = (who) => counts(who, event, { by: ["team.code"] });
  expect((await byCode(reader)).body.code).toBe("unknown_field");
  expect((await byCode(event.organizer)).text).toContain(code);
});
