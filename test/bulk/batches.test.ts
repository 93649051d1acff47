// Guards in a row share a statement, and a value is bound once. Neither may change an outcome.
import { sql } from "drizzle-orm";
import { expect, it } from "vitest";
import { guard, guardWithValue, rows } from "../../src/platform/batch.ts";
import { openDatabase } from "../../src/platform/database.ts";
import { withinLimits } from "../support/worker.ts";
import { env } from "../support/workerd.ts";

const database = () => openDatabase(withinLimits(env).DB);

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Guards of which those from `failsFrom` on fail. `padding` is true, and takes up room. */
const guards = (count, failsFrom, padding) =>
  times(count, (index) =>
    guard(sql`${padding(index)} and ${index} < ${failsFrom}`, new Error(`Guard ${index} failed.`)),
  );

it.each([
  ["more than a function takes arguments", 40, () => sql`true`],
  [
    "more parameters than a statement takes",
    4,
    (index) => sql`'' not in ${times(60, (each) => `${index} ${each}`)}`,
  ],
  ["more text than a statement takes", 4, () => sql.raw(`'${"é".repeat(19_000)}' <> ''`)],
])("lets the first guard that fails decide, among guards with %s", async (_, count, padding) => {
  const db = database();
  await db.batch(guards(count, count, padding));
  for (const first of [0, 1, count / 2, count - 1]) {
    await expect(db.batch(guards(count, first, padding))).rejects.toThrow(`Guard ${first} failed.`);
  }
});

it("judges each guard at its place among the writes, and rolls them back", async () => {
  const db = database();
  const count = sql`(select count from throttles where key = 'placed')`;
  const batch = db.batch([
    guard(sql`${count} is null`, new Error("It came after the write.")),
    sql`insert into throttles (key, count, resets_at) values ('placed', 7, 0)`,
    guard(sql`${count} = 7`, new Error("It came before the write.")),
    guardWithValue(count, (figure) => new Error(`Vetoed at ${figure}.`)),
    guard(sql`json('malformed')`, new Error("It was judged after the veto.")),
  ]);
  await expect(batch).rejects.toThrow("Vetoed at 7.");
  expect(await db.batch([rows(sql`select ${count} as count`)])).toEqual([[{ count: null }]]);
});

it("binds a value once, and keeps apart those that only look alike", async () => {
  const values = [1, "1", null, "null", "?1", "'guard 0'"];
  const [, [row]] = await database().batch([
    guard(sql`${"'guard 0'"} <> ''`, new Error("Text was taken for a marker.")),
    rows(sql`select json_array(${sql.join(
      values.map((value) => sql`${value}`),
      sql`, `,
    )}) as list
      where ${1} in ${times(200, () => 1)}`),
  ]);
  expect(JSON.parse(row.list)).toEqual(values);
});
