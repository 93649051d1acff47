import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Ask, appliedMigrations } from "../applied-migrations.ts";
import { Failure } from "../failure.ts";
import { migrationNames, type Project } from "../project.ts";
import { scratchFolder } from "../scratch.ts";
import type { Remote } from "./account.ts";
import { type Api, openApi } from "./api.ts";
import { read } from "./find.ts";
import { retrying } from "./retry.ts";

export async function findDatabaseId(api: Api, { config }: Project): Promise<string | undefined> {
  const [{ database_id, database_name }] = config.d1_databases;
  if (database_id) return database_id;
  const search = new URLSearchParams({ name: database_name });
  const alike = await read<{ name: string; uuid: string }[]>(api, `/d1/database?${search}`);
  return alike.find(({ name }) => name === database_name)?.uuid;
}

/** For statements that only read, since it repeats them after a passing failure. */
export function askRemote(api: Api, databaseId: string): Ask {
  return async (sql) => {
    const { result } = await retrying(() =>
      api.json<{ results: Record<string, unknown>[] }[]>(`/d1/database/${databaseId}/query`, {
        sql,
      }),
    );
    return result.flatMap(({ results }) => results);
  };
}

/** An import is all or nothing, so the migration and its record go in together. */
async function importNextMigration(remote: Remote, failure: Failure): Promise<void> {
  const { project, wrangler } = remote;
  const api = await openApi(remote);
  const databaseId = await findDatabaseId(api, project);
  const applied = databaseId ? await appliedMigrations(askRemote(api, databaseId)) : [];
  const name = migrationNames(project).find((each) => !applied.includes(each));
  if (!name) throw failure;
  console.log(`D1 could not split ${name} into statements, so it goes up as a file.`);
  const path = join(scratchFolder(), name);
  const statements = readFileSync(join(project.migrationsFolder, name), "utf8");
  writeFileSync(path, `${statements}\ninsert into d1_migrations (name) values ('${name}');\n`);
  await wrangler(["d1", "execute", "DB", "--remote", "--yes", "--file", path]);
}

/** D1 is reported to cut some triggers in two when they come as a query, but not as a file. */
export async function migrateRemote(remote: Remote): Promise<void> {
  console.log("Migrating the database...");
  for (;;) {
    try {
      await remote.wrangler(["d1", "migrations", "apply", "DB", "--remote"]);
      return;
    } catch (error) {
      if (!(error instanceof Failure && error.message.includes("incomplete input"))) throw error;
      await importNextMigration(remote, error);
    }
  }
}
