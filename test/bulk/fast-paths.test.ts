// Each shortcut must give exactly what the library that it stands in for gives.
import { eq, sql } from "drizzle-orm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { z } from "zod";
import { encodeReply } from "../../src/api/framework/encode.ts";
import { accounts } from "../../src/core/features/accounts/tables.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { instant } from "../../src/platform/time.ts";
import { crowd, newEvent, system } from "../support/fixtures.ts";

/** None has a rule for input, such as a length, which a reply is not held to. */
const FIELDS = [
  z.string(),
  z.number().nullable(),
  z.boolean().optional(),
  z.enum(["a", "b"]),
  instant.describe("When.").nullable(),
  z.array(z.object({ a: instant })),
  z.record(z.string(), z.union([z.string(), z.number(), z.array(z.string())])),
  z.record(z.enum(["a"]), z.unknown()),
  z.union([instant, z.number()]),
  z.object({ a: z.unknown().optional() }),
  z.looseObject({}),
];

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("a", "long", "a@example.com", 0, 1.5, Number.NaN, true, null, undefined),
    fc.array(tie("value"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("a", "secret", "__proto__"), tie("value")),
  ),
}));

function attempt(encode) {
  try {
    return JSON.parse(encode());
  } catch (error) {
    return error.message;
  }
}

it("encodes and refuses replies as zod does", () => {
  for (const field of FIELDS) {
    const schema = z.object({ field });
    const agrees = fc.property(value, (given) => {
      const reply = { field: given, secret: 1 };
      expect(attempt(() => encodeReply(schema, reply))).toEqual(
        attempt(() => JSON.stringify(z.encode(schema, reply))),
      );
    });
    fc.assert(agrees, { seed: 1, numRuns: 150 });
  }
});

it("decodes rows as drizzle does, across an outer join", async () => {
  await crowd(await newEvent(), 30);
  const { db } = system();
  const query = db
    .select({
      email: accounts.email,
      registration: registrations,
      derived: { length: sql`length(${accounts.email})`.mapWith(String).as("length") },
    })
    .from(accounts)
    .leftJoin(registrations, eq(registrations.accountId, accounts.id));
  const [decoded] = await db.batch([query]);
  expect(decoded).toEqual(await query);
  expect(decoded.filter(({ registration }) => registration === null)).toHaveLength(2);
});
