import fc from "fast-check";
import { Query } from "mingo";
import { expect, it } from "vitest";
import { registrationCatalogue } from "../../src/core/features/search/registration-fields.ts";
import { searchRegistrants } from "../../src/core/features/search/registrations.ts";
import { fromMongo } from "../../src/core/for-compat/shared/mongo.ts";
import { storedAnswers } from "../../src/core/model/registrations/answers-sql.ts";
import { applicants, newEvent } from "../support/fixtures.ts";
import { contextOf } from "./support.ts";

const SEED = 20270131;

const text = fc.constantFrom("", "a", "A", "ab", "b", "1", "true", "null", "é", "李", `'"%_\\`);
const number = fc.constantFrom(-1, 0, 1, 1.5, 2, 10);
const present = fc.oneof(text, number, fc.boolean());
const scalar = fc.oneof({ arbitrary: present, weight: 6 }, fc.constant(null));
const someOf = (shape) => fc.record(shape, { requiredKeys: [] });
const answer = fc.oneof(present, fc.array(text, { maxLength: 3 }));
const extra = fc.oneof(scalar, fc.array(present, { maxLength: 3 }), fc.record({ k: present }));

const document = fc.record({
  answers: someOf({ major: answer, age: answer, dietaryRestrictions: answer }),
  // A dotted path does not step into a list, as MongoDB's would, so `z` is never one.
  extras: someOf({ x: extra, y: extra, z: fc.oneof(scalar, someOf({ k: extra })) }),
  staffNotes: text,
  seatGuaranteed: fc.boolean(),
  decision: fc.constantFrom(undefined, "accepted", "rejected"),
});

const path = fc.constantFrom(
  ...["answers.major", "answers.age", "answers.dietaryRestrictions"],
  ...["extras.x", "extras.y", "extras.z.k", "staffNotes", "seatGuaranteed", "decision"],
);
const operand = fc.oneof({ arbitrary: scalar, weight: 8 }, fc.constantFrom("accepted", "rejected"));
const keyed = (keys, value) => fc.tuple(keys, value).map(([key, held]) => ({ [key]: held }));
const operator = fc.oneof(
  keyed(fc.constantFrom("$eq", "$ne"), fc.oneof(operand, fc.array(text, { maxLength: 2 }))),
  keyed(fc.constantFrom("$lt", "$lte", "$gt", "$gte"), present),
  keyed(fc.constantFrom("$in", "$nin"), fc.array(operand, { maxLength: 4 })),
  fc.record({ $exists: fc.boolean() }),
  fc.record({ $size: fc.nat(2) }),
  fc.record({
    $regex: fc.constantFrom("a", "^a$", "^.$", "b$|1", "^$", "[^a]"),
    $options: fc.constantFrom("", "i"),
  }),
);
const { query } = fc.letrec((tie) => ({
  query: fc.oneof(
    { maxDepth: 3 },
    keyed(path, fc.oneof(operand, operator, operator, fc.record({ $not: operator }))),
    keyed(
      fc.constantFrom("$and", "$or", "$nor"),
      fc.array(tie("query"), { minLength: 1, maxLength: 3 }),
    ),
  ),
}));

it("finds the rows that mingo finds, for random filters and documents", async () => {
  const event = await newEvent();
  const documents = JSON.parse(JSON.stringify(fc.sample(document, { seed: SEED, numRuns: 50 })));
  const people = await applicants(event, documents.length, (index) => ({
    ...documents[index],
    answers: { age: undefined, ...documents[index].answers },
    foldedAnswers: storedAnswers(documents[index].answers).foldedAnswers,
  }));
  const ctx = await contextOf(event.organizer, event);
  const dialect = {
    catalogue: registrationCatalogue(ctx),
    translate: (field, test) => ({ field, ...test }),
  };

  let telling = 0;
  const agrees = fc.asyncProperty(query, async (mongo) => {
    const oracle = new Query(mongo);
    const expected = people.filter((_, index) => oracle.test(documents[index]));
    const filter = fromMongo(dialect, mongo);
    const { items } = await searchRegistrants(ctx, { filter, limit: 100 });
    expect(items.map(({ view }) => view.id)).toEqual(
      expected.map((each) => each.registrationId).sort(),
    );
    if (expected.length > 0 && expected.length < people.length) telling++;
  });
  await fc.assert(agrees, { seed: SEED, numRuns: 400 });
  expect(telling).toBeGreaterThan(200);
}, 120_000);
