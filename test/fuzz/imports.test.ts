// Whatever an import got wrong, a correction repairs and an undo takes back.
import fc from "fast-check";
import { expect } from "vitest";
import { csvLine } from "../../src/core/kernel/tabular/write.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { env } from "../support/workerd.ts";
import { importFile, undo } from "../transfer/helpers.ts";
import { property } from "./properties.ts";

const EMAILS = ["ana", "bo", "cy", "di", "ed"].map((name) => `${name}@example.com`);

/** Two columns of each kind, so that each can be mistaken for the other. */
const KINDS = [
  { cells: EMAILS, fields: ["guardianEmail"] },
  { cells: ["Art", "Ana Lee", "Élan", ""], fields: ["major", "school", "fullName"] },
  { cells: ["yes", "no", ""], fields: ["shareWithSponsors", "mlhEmails", "codeOfConduct"] },
  { cells: ["2026-01-05 10:00", "03/04/2026", "2026-02-07", ""], fields: ["submittedAt"] },
  { cells: ["cancelled", "invited", "waitlist", "going", ""], fields: ["status"] },
  { cells: ["15", "20", "20", "21", "200", ""], fields: ["age"] },
];
const COLUMNS = KINDS.flatMap((kind) => [kind, kind]);

const file = fc
  .array(fc.tuple(...COLUMNS.map(({ cells }) => fc.constantFrom(...cells))), {
    minLength: 1,
    maxLength: 5,
  })
  .map((rows) => [COLUMNS.map((_, index) => `Column ${index}`), ...rows].map(csvLine).join(""));

const query = fc
  .record({
    fields: fc.tuple(...COLUMNS.map(({ fields }) => fc.constantFrom(null, ...fields, ...fields))),
    address: fc.nat(1),
    existing: fc.constantFrom("keep", "update", "update"),
    incomplete: fc.constantFrom("submit", "submit", "submit", "draft"),
    dateOrder: fc.constantFrom("dmy", "mdy"),
  })
  .map(({ fields, address, ...options }) => {
    const chosen = fields.with(address, "email");
    const columns = chosen.map((field, index) => [
      `#${index + 1}`,
      chosen.indexOf(field) === index ? field : null,
    ]);
    return { ...options, columns: JSON.stringify(Object.fromEntries(columns)) };
  });

/** Those who applied by themselves, with consents of their own and from staff. */
const there = fc.array(
  fc.record({
    answers: fc.record(
      { major: fc.constant("Law"), shareWithSponsors: fc.boolean() },
      { requiredKeys: [] },
    ),
    consentSources: fc.constantFrom({}, { mlhEmails: "applicant" }, { codeOfConduct: "staff" }),
  }),
  { maxLength: 3 },
);

let people: unknown;

async function eventWith(applied, admission) {
  people ??= await Promise.all(EMAILS.slice(0, 3).map((email) => person({ email })));
  const event = await newEvent({ admission, seats: 10 });
  for (const [index, facts] of applied.entries())
    await applicant(event, { who: people[index], ...facts });
  return event;
}

/** All that is stored of the event's people. A time of this run, which no two events share, is "now". */
async function stored(event) {
  const time = (column) => `iif(${column} >= ?2, 'now', ${column}) as ${column}`;
  const { results } = await env.DB.prepare(
    `select email, kind, form, answers, folded_answers, consent_sources, decision, released_decision,
       rsvp, holds_seat, ${["submitted_at", "withdrawn_at", "released_at", "rsvp_at"].map(time)},
       (select seats_taken from events where id = ?1) as seats_taken
     from registrations join accounts on accounts.id = account_id
     where event_id = ?1 and deleted_at is null order by email`,
  )
    .bind(event.id, Date.UTC(2026, 6))
    .all();
  const parsed = (row, ...columns) =>
    Object.fromEntries(columns.map((name) => [name, JSON.parse(row[name])]));
  return results.map((row) => ({
    ...row,
    ...parsed(row, "answers", "folded_answers", "consent_sources"),
  }));
}

property(
  "wrong imports and then the right one store what the right one alone does, and undo restores",
  [
    there,
    fc.constantFrom("open", "reviewed"),
    file,
    fc.array(query, { minLength: 1, maxLength: 2 }),
    query,
  ],
  async (applied, admission, text, wrongs, right) => {
    const [corrected, direct] = [
      await eventWith(applied, admission),
      await eventWith(applied, admission),
    ];
    const before = await stored(corrected);
    let earlier: unknown;
    for (const wrong of wrongs) earlier = await importFile(corrected, text, wrong);
    // The same mapping again is a repeat, and corrects the other options only when told to.
    const isRepeat = wrongs.at(-1).columns === right.columns;
    const correction = await importFile(corrected, text, {
      ...right,
      ...(isRepeat && { corrects: earlier.id }),
    });
    const ids = [correction.id, (await importFile(direct, text, right)).id];
    expect(await stored(corrected)).toEqual(await stored(direct));

    for (const [index, event] of [corrected, direct].entries()) {
      await undo(event, ids[index]);
      expect(await stored(event)).toEqual(before);
    }
  },
  { runs: 15 },
);
