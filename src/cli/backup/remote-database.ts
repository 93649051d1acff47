import { Failure } from "../failure.ts";
import type { Project } from "../project.ts";
import type { Api } from "../remote/api.ts";
import { findDatabaseId } from "../remote/database.ts";
import { retrying } from "../remote/retry.ts";
import { SCHEMA, type SchemaEntry } from "./schema.ts";

/** Cloudflare's API takes only text for a parameter. */
export interface Statement {
  sql: string;
  params?: string[];
}

export interface Outcome<Row = unknown> {
  results: Row[];
  meta: { changes: number };
}

/** The deployment's D1. */
export interface RemoteDatabase {
  api: Api;
  /** Its path in the API. */
  path: string;
  /** Runs the statements as one transaction, and does not retry. */
  batch<Row>(statements: readonly Statement[]): Promise<Outcome<Row>[]>;
  /** Runs a statement that is harmless to repeat, and retries it. */
  query<Row>(sql: string, ...params: string[]): Promise<Row[]>;
}

export async function openRemoteDatabase(api: Api, project: Project): Promise<RemoteDatabase> {
  const id = await findDatabaseId(api, project);
  if (!id) throw new Failure("There is no database yet: run `hackdesk deploy` first.");
  const path = `/d1/database/${id}`;

  async function batch<Row>(statements: readonly Statement[]): Promise<Outcome<Row>[]> {
    if (statements.length === 0) return [];
    return (await api.json<Outcome<Row>[]>(`${path}/query`, { batch: statements })).result;
  }
  async function query<Row>(sql: string, ...params: string[]): Promise<Row[]> {
    const outcomes = await retrying(() => batch<Row>([{ sql, params }]));
    return outcomes.flatMap(({ results }) => results);
  }
  return { api, path, batch, query };
}

/** Runs, as one transaction, what `plan` makes of the schema as it is at each try. */
export async function changeSchema(
  target: RemoteDatabase,
  plan: (schema: SchemaEntry[]) => string[],
): Promise<void> {
  await retrying(async () => {
    const [found] = await target.batch<SchemaEntry>([{ sql: SCHEMA }]);
    await target.batch(plan(found?.results ?? []).map((sql) => ({ sql })));
  });
}
