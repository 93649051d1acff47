// Our SQL writer replaces drizzle's. Run this before the pinned drizzle is upgraded.
import { and, between, desc, eq, exists, inArray, not, or, sql } from "drizzle-orm";
import {
  alias,
  integer,
  SQLiteAsyncDialect,
  sqliteTable,
  sqliteView,
  text,
} from "drizzle-orm/sqlite-core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { openDatabase } from "../../src/platform/database.ts";
import { toQuery } from "../../src/platform/dialect.ts";
import { env } from "../support/workerd.ts";

const crews = sqliteTable("crews", {
  id: integer("id").primaryKey(),
  name: text('the "name"'),
  open: integer("is_open", { mode: "boolean" }),
  tags: text("tags", { mode: "json" }),
});
const rivals = alias(crews, "rivals");
const db = openDatabase(env.DB);

/** Each parameter's value is put in its place, since we number them and drizzle does not. */
function spelledOut({ sql: statement, params }) {
  const used = new Set();
  let next = 0;
  const pieces = statement.split(/('[^']*'|"[^"]*"|\?\d*)/).map((piece, index, all) => {
    if (!piece.startsWith("?")) return piece;
    const position = piece === "?" ? next++ : piece.slice(1) - 1;
    used.add(position);
    const value = params[position];
    // We write a limit into the text on purpose.
    if (Number.isInteger(value) && all[index - 1].endsWith("limit ")) return value;
    return `<${JSON.stringify(value, (key, part) => (key === "encoder" ? part.name : part))}>`;
  });
  expect(used.size).toBe(params.length);
  return pieces.join("");
}

const word = fc.oneof(fc.constantFrom("a", "it's", '"', "?", "?1", "李", "limit "), fc.string());
const name = word.filter(Boolean);
const value = fc.oneof(
  word,
  fc.integer({ min: -2, max: 2 }),
  fc.constantFrom(0.5, "1", true, null),
);
const placeholder = name.map((key) => sql.placeholder(key));
const column = fc.constantFrom(crews.id, crews.name, crews.open, rivals.id, rivals.name);
const built = (make, ...parts) => fc.tuple(...parts).map((given) => make(...given));

const { statement } = fc.letrec((tie) => {
  const [chunk, condition, select] = [tie("chunk"), tie("condition"), tie("select")];
  const chunks = fc.array(chunk, { maxLength: 3 });
  const fragment = chunks.map((parts) => sql.join(parts, sql` + `));
  const row = fc.record({
    name: fc.oneof(word, placeholder, fragment),
    open: fc.oneof(fc.boolean(), fc.constant(null), placeholder),
    tags: fc.array(word, { maxLength: 2 }),
  });
  const depth = { maxDepth: 4, depthIdentifier: "sql" };
  return {
    chunk: fc.oneof(
      depth,
      fc.oneof(value, column, placeholder, fc.constantFrom(undefined, crews, rivals)),
      name.map((each) => sql.identifier(each)),
      value.map((each) => sql.param(each, { mapToDriverValue: (given) => sql`json(${given})` })),
      chunks,
      fragment,
      fragment.map((each) => each.inlineParams()),
      built((each, label) => each.as(label), fragment, name),
      built(
        (each, bare) => ({ getSQL: () => each, shouldOmitSQLParens: () => bare }),
        fragment,
        fc.boolean(),
      ),
      condition,
      select,
      built((each, label) => each.as(label), select, name),
    ),
    condition: fc.oneof(
      depth,
      built(eq, column, fc.oneof(value, placeholder, column)),
      built(inArray, column, fc.array(value, { maxLength: 4 })),
      built(between, column, value, value),
      built(and, condition, condition),
      built(or, condition, fragment),
      built(not, condition),
      built(exists, select),
    ),
    select: built(
      (field, where, limit, offset) =>
        db
          .select({ id: crews.id, field: field.as("field") })
          .from(crews)
          .leftJoin(rivals, eq(rivals.name, crews.name))
          .where(where)
          .orderBy(desc(crews.id))
          .limit(limit)
          .offset(offset),
      fragment,
      condition,
      fc.oneof(fc.nat(3), placeholder),
      fc.nat(3),
    ),
    statement: fc.oneof(
      fragment,
      select,
      built((left, right) => db.select().from(left.as("one")).unionAll(right), select, select),
      select.map((each) => {
        const chosen = db.$with("chosen").as(each);
        return db.with(chosen).select().from(chosen);
      }),
      built(
        (rows, set) => db.insert(crews).values(rows).onConflictDoUpdate({ target: crews.id, set }),
        fc.array(row, { minLength: 1, maxLength: 3 }),
        row,
      ),
      built((set, where) => db.update(crews).set(set).where(where).returning(), row, condition),
      condition.map((where) => db.delete(crews).where(where)),
    ),
  };
});

it("writes what drizzle writes, for generated statements", () => {
  const drizzles = new SQLiteAsyncDialect();
  fc.assert(
    fc.property(
      statement.map((each) => each.getSQL()),
      (each) => {
        expect(spelledOut(toQuery(each))).toBe(spelledOut(drizzles.sqlToQuery(each)));
      },
    ),
    { numRuns: 2000, seed: Number(env.FUZZ_SEED) },
  );
});

it("binds a value that recurs once, and writes a limit into the text", () => {
  expect(toQuery(sql`select ${"1"}, ${1}, ${"1"} limit ${5}`)).toEqual({
    sql: "select ?1, ?2, ?1 limit 5",
    params: ["1", 1],
  });
});

it("fills placeholders when a prepared statement is run, through the column's encoder", async () => {
  const given = db
    .select({
      word: sql`${sql.placeholder("word")}`.as("word"),
      tags: sql`${sql.param(sql.placeholder("tags"), crews.tags)}`.as("tags"),
    })
    .from(sql`(select 1)`)
    .limit(sql.placeholder("most"))
    .prepare();
  expect(await given.all({ word: "a", tags: ["b"], most: 1 })).toEqual([
    { word: "a", tags: '["b"]' },
  ]);
  expect(await given.all({ word: "a", tags: [], most: 0 })).toEqual([]);
});

it("names a chunk that it cannot write", () => {
  const view = sqliteView("open_crews", { id: integer("id") }).existing();
  expect(() => toQuery(sql`select * from ${view}`)).toThrow("cannot write a SQLiteView");
  expect(() => toQuery(sql`${db.select()}`)).toThrow("cannot write a SQLiteSelectBuilder");
  const endless = { getSQL: () => sql`${endless}` };
  expect(() => toQuery(sql`${endless}`)).toThrow("cannot write a custom chunk");
  expect(() => toQuery(sql`select ${{}}`.inlineParams())).toThrow("type object");
});
