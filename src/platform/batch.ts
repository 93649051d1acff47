import { is, type Query, SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { RunnableQuery } from "drizzle-orm/runnable-query";
import type { PreparedQuery } from "drizzle-orm/session";
import { SQLiteAsyncDialect } from "drizzle-orm/sqlite-core";
import { decodeRows } from "./decode-rows.ts";

type Builder<Result = unknown> = RunnableQuery<Result, "sqlite">;

interface Guard {
  step: "guard";
  condition: SQLWrapper;
  refusal: Error;
}

interface Veto {
  step: "veto";
  figure: SQLWrapper;
  refusal: (figure: number) => Error;
}

interface Violation {
  step: "violation";
  constraint: string;
  refusal: Error;
}

interface Rows<Row> {
  step: "rows";
  query: SQL<Row>;
}

interface Watched {
  step: "watched";
  write: Builder | SQL;
  onChange: () => void;
}

/** Steps nest, and `false` or `undefined` is skipped, so a step can be written `when && step`. */
export type Step =
  | Builder
  | SQL
  | Guard
  | Veto
  | Violation
  | Rows<unknown>
  | Watched
  | readonly Step[]
  | false
  | undefined;

type Result<S> =
  S extends Rows<infer Row>
    ? Row[]
    : S extends SQL
      ? D1Result
      : S extends Builder
        ? S["_"]["result"]
        : S extends readonly Step[]
          ? Step[] extends S
            ? unknown
            : Results<S>
          : undefined;

export type Results<Steps extends readonly Step[]> = {
  -readonly [Index in keyof Steps]: Result<Steps[Index]>;
};

/**
 * Rolls the whole batch back and throws `refusal` unless `condition` holds at this point in it.
 * D1 runs one batch at a time, so nothing can change between a guard and the writes after it.
 */
export function guard(condition: SQLWrapper, refusal: Error): Step {
  return { step: "guard", condition, refusal };
}

/** A guard whose refusal tells a whole number from the database. It holds where `figure` is null. */
export function veto(figure: SQLWrapper, refusal: (figure: number) => Error): Step {
  return { step: "veto", figure, refusal };
}

/** Throws `refusal` when the batch breaks a constraint: a check's name, or `table.column`. */
export function onViolation(constraint: string, refusal: Error): Step {
  return { step: "violation", constraint, refusal };
}

/** Raw SQL whose rows are wanted, keyed by column name. */
export function rows<Row>(query: SQL): Rows<Row> {
  return { step: "rows", query: query as SQL<Row> };
}

/** Calls `onChange` after the commit if `write` changed a row; once, however many steps share it. */
export function watched(write: Builder | SQL, onChange: () => void): Step {
  return { step: "watched", write, onChange };
}

/** D1 keys rows by column name, so a join's two `id`s collapse. A subquery renames the second. */
export function withDistinctColumns(query: string): string {
  return /^select .* join /s.test(query) ? `select * from (${query})` : query;
}

const dialect = new SQLiteAsyncDialect();

interface Plan {
  queries: Query[];
  /** Each refusal, by the text that D1's error holds when it is due. It is given what follows. */
  refusals: Map<string, (rest: string) => Error>;
  callbacks: Set<() => void>;
}

type Reader = (replies: D1Result[]) => unknown;

function addQuery(plan: Plan, query: Query): (replies: D1Result[]) => D1Result {
  const index = plan.queries.push(query) - 1;
  return (replies) => replies[index] as D1Result;
}

function addStep(plan: Plan, step: Step): Reader {
  if (!step) return () => undefined;
  if (Array.isArray(step)) {
    const readers = step.map((inner: Step) => addStep(plan, inner));
    return (replies) => readers.map((read) => read(replies));
  }
  if (is(step, SQL)) return addQuery(plan, dialect.sqlToQuery(step));
  if (!("step" in step)) {
    // drizzle's own batch reaches a builder's SQL and row mapper through the same hook.
    const prepared = (step as unknown as { _prepare(): PreparedQuery })._prepare();
    const query = prepared.getQuery();
    const reply = addQuery(plan, { ...query, sql: withDistinctColumns(query.sql) });
    return (replies) => decodeRows(prepared, reply(replies));
  }
  switch (step.step) {
    case "rows": {
      const reply = addQuery(plan, dialect.sqlToQuery(step.query));
      return (replies) => reply(replies).results;
    }
    case "guard": {
      // Outside a trigger SQLite cannot raise an error, but a malformed JSON path does, by name.
      const marker = `'guard ${plan.queries.length}'`;
      const path = sql`case when ${step.condition} then '$' else ${sql.raw(marker)} end`;
      addQuery(plan, dialect.sqlToQuery(sql`select json_type('0', ${path}) as held`));
      plan.refusals.set(marker, () => step.refusal);
      return () => undefined;
    }
    case "veto": {
      const marker = `veto ${plan.queries.length}: `;
      const path = sql`coalesce(${marker} || cast(${step.figure} as integer), '$')`;
      addQuery(plan, dialect.sqlToQuery(sql`select json_type('0', ${path}) as held`));
      plan.refusals.set(marker, (rest) => step.refusal(Number.parseInt(rest, 10)));
      return () => undefined;
    }
    case "violation": {
      const marker = `constraint failed: ${step.constraint}`;
      if (!plan.refusals.has(marker)) plan.refusals.set(marker, () => step.refusal);
      return () => undefined;
    }
    case "watched": {
      const index = plan.queries.length;
      addStep(plan, step.write);
      return (replies) => {
        if (replies[index]?.meta.changes) plan.callbacks.add(step.onChange);
      };
    }
  }
}

export async function runBatch<const Steps extends readonly Step[]>(
  binding: D1Database,
  steps: Steps,
): Promise<Results<Steps>> {
  const plan: Plan = { queries: [], refusals: new Map(), callbacks: new Set() };
  const read = addStep(plan, steps);
  const statements = plan.queries.map((query) => binding.prepare(query.sql).bind(...query.params));
  let replies: D1Result[] = [];
  try {
    if (statements.length > 0) replies = await binding.batch(statements);
  } catch (error) {
    for (const [marker, refusal] of plan.refusals) {
      const [, rest] = String(error).split(marker);
      if (rest !== undefined) throw refusal(rest);
    }
    throw error;
  }
  const results = read(replies) as Results<Steps>;
  for (const callback of plan.callbacks) callback();
  return results;
}
