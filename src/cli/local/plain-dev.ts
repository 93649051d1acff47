// Lends local mode's data and secret to a plain `wrangler dev`, which looks for them elsewhere.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Values } from "../env-file.ts";
import type { Project } from "../project.ts";
import { readText } from "../text-file.ts";
import { openLocalDatabase } from "./database.ts";
import { DEV_VARS, LENT, type State, usersLines } from "./state.ts";

function lendSettings(project: Project, secret: string | undefined): void {
  const lent = { HACKDESK_SECRET: secret, PUBLIC_URL: "http://localhost:8787" };
  const own = usersLines(project);
  const lines = Object.entries(lent)
    .filter(([name]) => !new RegExp(`^\\s*${name}\\s*=`, "m").test(own))
    .map(([name, value]) => `${name}=${value} ${LENT}\n`);
  const [path, text] = [join(project.root, DEV_VARS), lines.join("") + own];
  if (readText(path) !== text) writeFileSync(path, text, { mode: 0o600 });
}

function isMigrated(storage: string): boolean {
  using database = existsSync(storage) ? openLocalDatabase(storage) : undefined;
  return !!database?.prepare("select 1 from sqlite_master where name = 'd1_migrations'").get();
}

/** A `wrangler dev` before the first start leaves an empty folder. One with data is the user's. */
function lendStorage({ root }: Project, { storage }: State): void {
  const path = join(root, ".wrangler/state");
  if (isMigrated(path)) return;
  rmSync(path, { recursive: true, force: true });
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(storage, path, "junction");
}

/** Only the usual state folder is lent, since a second copy must share nothing with the first. */
export function lendToPlainDev(project: Project, state: State, settings: Values): void {
  if (process.env.HACKDESK_STATE) return;
  try {
    lendSettings(project, settings.HACKDESK_SECRET);
    lendStorage(project, state);
  } catch (error) {
    console.warn(`A plain \`wrangler dev\` will not find this data: ${(error as Error).message}`);
  }
}
