// The small languages that callers write: filters, patterns, pipelines, conditions and schemas.

import { Validator } from "@cfworker/json-schema";
import { sql } from "drizzle-orm";
import fc from "fast-check";
import { expect } from "vitest";
import { z } from "zod";
import { applied } from "../../src/compat/lcs/operators.ts";
import { supportedSchema, whyNotSatisfied } from "../../src/core/features/phases/json-schema.ts";
import { registrationCatalogue } from "../../src/core/features/search/registration-fields.ts";
import { searchRegistrants } from "../../src/core/features/search/registrations.ts";
import { fromTermList } from "../../src/core/for-compat/hackerapi/term-list.ts";
import { runPipeline } from "../../src/core/for-compat/lcs/pipeline.ts";
import { fromMongo } from "../../src/core/for-compat/shared/mongo.ts";
import { filterSchema } from "../../src/core/kernel/filters/filter.ts";
import { readCursor, toPage } from "../../src/core/kernel/paging.ts";
import { parseInput } from "../../src/core/kernel/refusals.ts";
import { conditionSql } from "../../src/core/model/forms/conditions.ts";
import { conditionHolds } from "../../src/shared/conditions.ts";
import { contextOf } from "../search/support.ts";
import { applicant, newEvent, system } from "../support/fixtures.ts";
import { anyText, jsonOf, property, textOf, unlessRefused } from "./properties.ts";

const FIELDS =
  "id email status submittedAt staffNotes answers.age answers.school answers.dietaryRestrictions answers.codeOfConduct extras.a extras.a.b".split(
    " ",
  );
const OPS = "eq ne lt lte gt gte in nin exists size contains matches".split(" ");

const field = fc.oneof(
  { arbitrary: fc.constantFrom(...FIELDS), weight: 6 },
  anyText.map((key) => `extras.${key}`),
  anyText,
);
const operand = fc.oneof(anyText, jsonOf("a", "submitted", "2027-01-01T00:00:00Z"));

async function searching() {
  const event = await newEvent();
  await applicant(event, { extras: { a: { b: ["a", 1] } }, staffNotes: "a" });
  const ctx = await contextOf(event.organizer, event);
  return {
    dialect: {
      catalogue: registrationCatalogue(ctx),
      translate: (field, test) => ({ field, ...test }),
    },
    /** A filter that is taken must also run. */
    run: (read) => unlessRefused(() => searchRegistrants(ctx, { filter: read(), limit: 5 })),
  };
}

const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    { arbitrary: fc.record({ field, op: fc.constantFrom(...OPS), value: operand }), weight: 5 },
    fc.record({ text: anyText }),
    fc.record({ not: tie("filter") }),
    fc.record({ or: fc.array(tie("filter"), { maxLength: 2 }) }),
    jsonOf("and", "or", "not", "field", "op", "value", "eq", "email"),
  ),
}));

property(
  "any filter runs or is refused",
  [filter],
  ({ run }, given) => run(() => parseInput(filterSchema, given)),
  { setUp: searching },
);

const MONGO = [...OPS, "regex", "options", "all", "not", "and", "or", "nor"].map((op) => `$${op}`);
const mongo = fc.oneof(
  fc.dictionary(
    field,
    fc.dictionary(fc.constantFrom(...MONGO), operand, { minKeys: 1, maxKeys: 1 }),
    { minKeys: 1, maxKeys: 1 },
  ),
  jsonOf(...MONGO, ...FIELDS),
);

property(
  "any Mongo query runs or is refused",
  [mongo],
  ({ run, dialect }, query) => run(() => fromMongo(dialect, query)),
  { setUp: searching },
);

const terms = fc.array(
  fc.record({ param: field, operation: fc.constantFrom(...OPS, "regex"), value: operand }),
  { maxLength: 2 },
);

property(
  "any list of terms runs or is refused",
  [terms],
  ({ run, dialect }, list) => run(() => fromTermList(dialect, list)),
  { setUp: searching },
);

const pattern = textOf(
  ..."a.*+?|()[]^$\\\ud800😀",
  "{999}",
  "{0,30}",
  "(?i)",
  "(?P<a>",
  "\\pL",
  "\\Q",
  "\\x{",
  "[:alpha:]",
).map((text) => text.slice(0, 12));

property(
  "any pattern runs or is refused",
  [pattern],
  ({ run }, value) => run(() => ({ field: "email", op: "matches", value })),
  { setUp: searching },
);

const DOCUMENT = { a: [1, { b: "x" }], b: "text", c: { a: 2 }, d: null };
const STAGES =
  "match group project unset sort limit skip count unwind sortByCount replaceWith addFields"
    .split(" ")
    .map((name) => `$${name}`);
const expression = jsonOf(
  ..."_id a b c.a a.0 $a $b $c.a $$ROOT $sum $push $concat $slice $cond $regex $expr $toInt $substrCP $round".split(
    " ",
  ),
);
const stage = fc
  .tuple(fc.constantFrom(...STAGES), expression)
  .map(([name, value]) => ({ [name]: value }));

property(
  "any pipeline gives JSON or is refused",
  [fc.array(stage, { maxLength: 2 })],
  async (pipeline) => {
    const results = await unlessRefused(() => runPipeline([structuredClone(DOCUMENT)], pipeline));
    expect(JSON.stringify(results ?? [])).toMatch(/^\[/);
    expect(Object.keys(Object.prototype)).toEqual([]);
  },
);

const update = fc.record({
  operator: fc.constantFrom("$set", "$unset", "$inc", "$push"),
  path: textOf("a", ".", ".0", ".1", ".99", ".b", ".$", ".__proto__", ".length").map(
    (rest) => `a${rest.slice(0, 14)}`,
  ),
  value: jsonOf("a", "$each", "$slice", "$position", "$sort"),
});

property(
  "any update leaves the stored value alone, and gives a small one or is refused",
  [update],
  async (change) => {
    const stored = structuredClone(DOCUMENT.a);
    const result = await unlessRefused(() => applied(change, stored));
    expect(stored).toEqual(DOCUMENT.a);
    expect(JSON.stringify(result ?? null).length).toBeLessThan(
      JSON.stringify(change).length + 2000,
    );
  },
);

property("a cursor reads back", [jsonOf("a")], (position) => {
  const { nextCursor } = toPage([1, 2], { limit: 1 }, () => position);
  expect(readCursor({ cursor: nextCursor }, z.unknown())).toEqual(position);
});

const forged = jsonOf("a").map((value) => Buffer.from(JSON.stringify(value)).toString("base64url"));

property("any cursor is a position or is refused", [fc.oneof(anyText, forged)], async (cursor) => {
  expect((await unlessRefused(() => readCursor({ cursor }, z.int()))) ?? 0).toSatisfy(
    Number.isInteger,
  );
});

/** The answers that one question can have, which its conditions must also name. */
const ofOneKind = fc
  .constantFrom(["a", "A", "1", "é'\"", '["a"]'], [0, 1, -1.5, 18], [true, false])
  .chain((values) => {
    const [one, several] = [fc.constantFrom(...values), fc.subarray(values, { minLength: 1 })];
    const listing = fc.record({
      is: fc.constantFrom("answered", "oneOf", "noneOf"),
      value: several,
    });
    const comparing = fc.record({
      is: fc.constantFrom("below", "atLeast"),
      value: fc.constantFrom(0, 1, 18),
    });
    const answer = typeof values[0] === "string" ? fc.oneof(one, several) : one;
    return fc.tuple(fc.oneof(listing, comparing), fc.option(answer, { nil: undefined }));
  });

property("a condition of a form means the same in SQL", [ofOneKind], async ([test, answer]) => {
  const [condition, answers] = [{ question: "q", ...test }, { q: answer }];
  const [[holds]] = await system().db.values(
    sql`select ${conditionSql(condition)} from (select ${JSON.stringify(answers)} as answers) as registrations`,
  );
  expect(holds === 1).toBe(conditionHolds(condition, answers));
});

const KEYWORDS =
  "type enum const properties required items anyOf oneOf additionalProperties string object array a".split(
    " ",
  );
const { schema } = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    fc.record({ type: fc.constantFrom("string", "number", "integer", ["string", "null"]) }),
    fc.record({ enum: fc.subarray(["a", 1, 1.5, null], { minLength: 1 }) }),
    fc.record({ type: fc.constant("array"), items: tie("schema") }),
    fc.record({ anyOf: fc.array(tie("schema"), { minLength: 1, maxLength: 2 }) }),
    fc.record({
      type: fc.constant("object"),
      properties: fc.record({ a: tie("schema") }),
      required: fc.constant(["a"]),
    }),
  ),
}));
const INSTANCES = ["a", "b", 1, 1.5, null].flatMap((value) => [
  value,
  [value],
  { a: value },
  { a: [value] },
]);

property(
  "a schema satisfies itself, and another only if its values do",
  [schema, schema],
  (provided, required) => {
    expect(whyNotSatisfied(provided, provided)).toBeUndefined();
    if (whyNotSatisfied(provided, required) !== undefined) return;
    const allowedBy = (each) =>
      INSTANCES.filter((value) => new Validator(structuredClone(each)).validate(value).valid);
    expect(allowedBy(required)).toEqual(expect.arrayContaining(allowedBy(provided)));
  },
);

property(
  "any schema that is taken can be compared, with a path for each reason",
  [jsonOf(...KEYWORDS), schema],
  (given, other) => {
    const { data } = supportedSchema.safeParse(given);
    for (const pair of data
      ? [
          [data, other],
          [other, data],
        ]
      : []) {
      expect(whyNotSatisfied(...pair) ?? "$").toMatch(/^\$/);
    }
  },
);
