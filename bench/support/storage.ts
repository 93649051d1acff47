import { cpSync, globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { migrationNames } from "../../src/cli/project.ts";
import { buildWorker, DEPLOYED_WORKER } from "./build.ts";
import { startServer } from "./server.ts";
import { project, scratchFolder } from "./workspace.ts";

/** The SQLite file behind D1. Write to it only while no server has the folder open. */
export function openDatabaseIn(storage: string): DatabaseSync {
  const file = globSync("d1/*/*.sqlite", { cwd: storage }).find((path) =>
    /[0-9a-f]{64}\.sqlite$/.test(path),
  );
  if (!file) throw new Error(`There is no database in ${storage}.`);
  // A server that was just killed may hold its lock for a moment.
  return new DatabaseSync(join(storage, file), { timeout: 10_000 });
}

/** A folder for `startServer`, with every migration applied and no rows. */
export async function emptyStorage(): Promise<string> {
  const storage = scratchFolder("storage");
  await using server = await startServer({ script: await buildWorker(DEPLOYED_WORKER), storage });
  const database = await server.miniflare.getD1Database("DB");
  for (const name of migrationNames(project)) {
    const migration = readFileSync(join(project.migrationsFolder, name), "utf8");
    const statements = migration.split("--> statement-breakpoint");
    await database.batch(statements.map((statement) => database.prepare(statement)));
  }
  return storage;
}

export function copyOf(storage: string): string {
  const copy = scratchFolder("storage");
  cpSync(storage, copy, { recursive: true });
  return copy;
}
