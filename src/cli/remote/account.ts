import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readEnvFile, type Values } from "../env-file.ts";
import { Failure } from "../failure.ts";
import type { Project } from "../project.ts";
import { scratchFolder } from "../scratch.ts";
import { askWrangler } from "../wrangler.ts";

/** The deployment's settings that are not in `wrangler.toml`. They go up as secrets. */
export const DEPLOY_VARS = ".deploy.vars";

/** A project's deployment, reached through wrangler and whichever account that is signed in to. */
export interface Remote {
  project: Project;
  wrangler(args: readonly string[], env?: Values): Promise<string>;
}

export function openRemote(project: Project): Remote {
  return { project, wrangler: (args, env) => askWrangler(args, { cwd: project.root, env }) };
}

export function readDeployVars({ root }: Project): Values {
  return readEnvFile(join(root, DEPLOY_VARS));
}

/** Wrangler may print warnings before its JSON. */
function listIn<Item>(printed: string): Item[] {
  return JSON.parse(printed.slice(printed.search(/^\[/m)));
}

export async function findDatabaseId({ project, wrangler }: Remote): Promise<string | undefined> {
  const [{ database_name }] = project.config.d1_databases;
  const databases = listIn<{ name: string; uuid: string }>(
    await wrangler(["d1", "list", "--json"]),
  );
  return databases.find(({ name }) => name === database_name)?.uuid;
}

export async function query<Row>({ wrangler }: Remote, sql: string): Promise<Row[]> {
  const printed = await wrangler(["d1", "execute", "DB", "--remote", "--json", "--command", sql]);
  return listIn<{ results: Row[] }>(printed).flatMap(({ results }) => results);
}

export async function migrateRemote({ wrangler }: Remote): Promise<void> {
  console.log("Migrating the database...");
  await wrangler(["d1", "migrations", "apply", "DB", "--remote"]);
}

/** Cloudflare never gives the values back. Nothing where the Worker does not exist yet. */
export async function secretNames({ wrangler }: Remote): Promise<string[] | undefined> {
  try {
    const secrets = listIn<{ name: string }>(await wrangler(["secret", "list", "--format=json"]));
    return secrets.map(({ name }) => name);
  } catch (error) {
    // Taking any other failure for "no secrets" would have a deploy replace them.
    if (error instanceof Failure && /Worker "[^"]+" not found/.test(error.message))
      return undefined;
    throw error;
  }
}

/** Secrets reach wrangler in a file, because other users can read a command line. */
export function secretsFile(secrets: Values): string {
  const path = join(scratchFolder(), "secrets.json");
  writeFileSync(path, JSON.stringify(secrets), { mode: 0o600 });
  return path;
}
