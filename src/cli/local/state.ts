import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseEnv } from "node:util";
import { randomSecret } from "../../platform/secrets.ts";
import { readEnvFile, setInEnvFile, type Values } from "../env-file.ts";
import type { Project } from "../project.ts";
import { readText } from "../text-file.ts";
import type { WranglerOptions } from "../wrangler.ts";

export const DEV_VARS = ".dev.vars";

/** Ends each line that local mode writes into `.dev.vars`, and does not itself read. */
export const LENT = "# written by `npm start`, for a plain `wrangler dev` only";

/** Local storage is filed under this name, whatever the project calls its bucket. */
export const LOCAL_BUCKET = "hackdesk-files";

/** Everything that one local copy writes, so that two copies share nothing. */
export interface State {
  folder: string;
  /** The database, KV and files. */
  storage: string;
}

export function openState({ root }: Project): State {
  const folder = resolve(root, process.env.HACKDESK_STATE || ".hackdesk");
  mkdirSync(folder, { recursive: true });
  return { folder, storage: join(folder, "data") };
}

export function wranglerIn({ folder }: State, signal?: AbortSignal): WranglerOptions {
  const env = {
    WRANGLER_REGISTRY_PATH: join(folder, ".wrangler/registry"),
    WRANGLER_LOG_PATH: join(folder, ".wrangler/logs"),
    X_LOCAL_EXPLORER: "false",
    X_LOCAL_OBSERVABILITY: "false",
  };
  return { cwd: folder, env, signal };
}

function ownSecrets({ folder }: State): Values {
  const path = join(folder, "secrets.env");
  if (!existsSync(path)) {
    setInEnvFile(path, { HACKDESK_SECRET: randomSecret(), SETUP_TOKEN: randomSecret() });
  }
  return readEnvFile(path);
}

export function usersLines({ root }: Project): string {
  const lines = readText(join(root, DEV_VARS)).split(/(?<=\n)/);
  return lines.filter((line) => !line.includes(LENT)).join("");
}

/** `[vars]` in `wrangler.toml` are for the deployment, so none of them is among these. */
export function localSettings(project: Project, state: State, url: string): Values {
  const usersOwn = parseEnv(usersLines(project)) as Values;
  return { ...ownSecrets(state), PUBLIC_URL: url, ...usersOwn };
}

/**
 * Writes a wrangler configuration with the project's bindings into the state folder, beside which
 * wrangler keeps its build output. It has no resource ids or routes: nothing in it names an account.
 */
export function writeLocalConfig(
  { config, migrationsFolder }: Project,
  { folder }: State,
  name: string,
  additions: object = {},
): string {
  const path = join(folder, `wrangler.${name}.json`);
  const local = {
    name: "hackdesk",
    compatibility_date: config.compatibility_date,
    compatibility_flags: config.compatibility_flags,
    send_metrics: false,
    d1_databases: [{ binding: "DB", database_name: "hackdesk", migrations_dir: migrationsFolder }],
    kv_namespaces: [{ binding: "KV" }],
    r2_buckets: [{ binding: "FILES", bucket_name: LOCAL_BUCKET }],
    queues: { producers: config.queues.producers },
    ...additions,
  };
  writeFileSync(path, JSON.stringify(local, null, 2), { mode: 0o600 });
  return path;
}
