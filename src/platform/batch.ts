import { type Query, SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { RunnableQuery } from "drizzle-orm/runnable-query";
import type { PreparedQuery } from "drizzle-orm/session";
import { decodeRows } from "./decode-rows.ts";
import { toQuery } from "./dialect.ts";

type Builder<Result = unknown> = RunnableQuery<Result, "sqlite">;

interface Guard {
  step: "guard";
  condition: SQLWrapper;
  refusal: Error;
}

interface GuardWithValue {
  step: "valueGuard";
  figure: SQLWrapper;
  refusal: (figure: number) => Error;
}

interface Violation {
  step: "violation";
  constraint: string;
  refusal: Error;
}

export interface Rows<Row> {
  step: "rows";
  query: SQL<Row>;
  /** Turns what SQLite stores into what the code uses, in place. */
  decode?(row: Record<string, unknown>): void;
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
  | GuardWithValue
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

/** A guard that fails unless `figure` is null, and passes that whole number to its refusal. */
export function guardWithValue(figure: SQLWrapper, refusal: (figure: number) => Error): Step {
  return { step: "valueGuard", figure, refusal };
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

interface Batch {
  queries: Query[];
  /** The guards since the last query. Each is null, or its marker where it fails. */
  checks: SQL[];
  /** Each refusal, by the text that D1's error holds when it is due. It is given what follows. */
  refusals: Map<string, (rest: string) => Error>;
  callbacks: Set<() => void>;
}

type Reader = (replies: D1Result[]) => unknown;

const MAX_PARAMETERS = 100;
const MAX_SHARED_CHARACTERS = 20_000;
const MAX_SHARED_CHECKS = 8;

/** Outside a trigger SQLite cannot raise an error, but a malformed JSON path does, by name. */
function checkQueries(checks: readonly SQL[]): Query[] {
  const path = sql`coalesce(${sql.join([...checks], sql`, `)}, '$')`;
  const query = toQuery(sql`select json_type('0', ${path}) as held`);
  const fits = query.params.length <= MAX_PARAMETERS && query.sql.length <= MAX_SHARED_CHARACTERS;
  if (fits || checks.length === 1) return [query];
  return checks.flatMap((check) => checkQueries([check]));
}

/** Guards in a row share a statement, in which the first to fail still decides. */
function flushChecks(plan: Batch): void {
  while (plan.checks.length > 0) {
    plan.queries.push(...checkQueries(plan.checks.splice(0, MAX_SHARED_CHECKS)));
  }
}

function addQuery(plan: Batch, query: Query): (replies: D1Result[]) => D1Result {
  flushChecks(plan);
  const index = plan.queries.push(query) - 1;
  return (replies) => replies[index] as D1Result;
}

function addToBatch(plan: Batch, step: Step): Reader {
  if (!step) return () => undefined;
  if (Array.isArray(step)) {
    const readers = step.map((inner: Step) => addToBatch(plan, inner));
    return (replies) => readers.map((read) => read(replies));
  }
  if (step instanceof SQL) return addQuery(plan, toQuery(step));
  if (!("step" in step)) {
    // drizzle's own batch reaches a builder's SQL and row mapper through the same hook.
    const prepared = (step as unknown as { _prepare(): PreparedQuery })._prepare();
    const query = prepared.getQuery();
    const reply = addQuery(plan, { ...query, sql: withDistinctColumns(query.sql) });
    return (replies) => decodeRows(prepared, reply(replies));
  }
  switch (step.step) {
    case "rows": {
      const reply = addQuery(plan, toQuery(step.query));
      return (replies) => {
        const found = reply(replies).results as Record<string, unknown>[];
        for (const row of found) step.decode?.(row);
        return found;
      };
    }
    case "guard": {
      const marker = `'guard ${plan.refusals.size}'`;
      plan.checks.push(sql`case when ${step.condition} then null else ${sql.raw(marker)} end`);
      plan.refusals.set(marker, () => step.refusal);
      return () => undefined;
    }
    case "valueGuard": {
      const marker = `valueGuard ${plan.refusals.size}: `;
      plan.checks.push(sql`${marker} || cast(${step.figure} as integer)`);
      plan.refusals.set(marker, (rest) => step.refusal(Number.parseInt(rest, 10)));
      return () => undefined;
    }
    case "violation": {
      const marker = `constraint failed: ${step.constraint}`;
      if (!plan.refusals.has(marker)) plan.refusals.set(marker, () => step.refusal);
      return () => undefined;
    }
    case "watched": {
      addToBatch(plan, step.write);
      const index = plan.queries.length - 1;
      return (replies) => {
        if (replies[index]?.meta.changes) plan.callbacks.add(step.onChange);
      };
    }
  }
}

export async function runBatch<const Steps extends readonly Step[]>(
  binding: D1Database,
  steps: Steps,
  onRowsRead?: (count: number) => void,
): Promise<Results<Steps>> {
  const plan: Batch = { queries: [], checks: [], refusals: new Map(), callbacks: new Set() };
  const read = addToBatch(plan, steps);
  flushChecks(plan);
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
  onRowsRead?.(replies.reduce((sum, { meta }) => sum + meta.rows_read, 0));
  const results = read(replies) as Results<Steps>;
  for (const callback of plan.callbacks) callback();
  return results;
}
