import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../../platform/secrets.ts";
import { Failure } from "../failure.ts";
import { SEED_WORKER } from "../installation.ts";
import { migrationNames, type Project } from "../project.ts";
import { askWrangler } from "../wrangler.ts";
import { startDevServer } from "./dev-server.ts";
import { type State, wranglerIn, writeLocalConfig } from "./state.ts";

export interface Launch {
  project: Project;
  state: State;
  settings: Record<string, string>;
  signal: AbortSignal;
}

/** Digests of the applied migrations, by name. It spares most starts a run of wrangler. */
const APPLIED = "migrations.json";

export async function migrateLocal(
  project: Project,
  state: State,
  signal?: AbortSignal,
): Promise<void> {
  const { storage } = state;
  const record = join(storage, APPLIED);
  const applied: Record<string, string> = existsSync(record)
    ? JSON.parse(readFileSync(record, "utf8"))
    : {};
  const wanted = Object.fromEntries(
    migrationNames(project).map((name) => [
      name,
      digest(readFileSync(join(project.migrationsFolder, name), "utf8")),
    ]),
  );
  const changed = Object.keys(applied).find((name) => applied[name] !== wanted[name]);
  if (changed) {
    throw new Failure(
      `The local data was made with another version of the migration ${changed}. ` +
        `To start afresh, delete ${state.folder}.`,
    );
  }
  if (Object.keys(wanted).every((name) => name in applied)) return;

  console.log("Migrating the database...");
  const config = writeLocalConfig(project, state, "storage");
  await askWrangler(
    ["d1", "migrations", "apply", "DB", "--local", "--config", config, "--persist-to", storage],
    wranglerIn(state, signal),
  );
  writeFileSync(record, JSON.stringify(wanted));
}

async function seed({ project, state, settings, signal }: Launch): Promise<void> {
  const { storage } = state;
  console.log("Making the demo...");
  const config = writeLocalConfig(project, state, "seed", { main: SEED_WORKER, vars: settings });
  const server = await startDevServer({ config, port: 0, storage }, wranglerIn(state, signal));
  try {
    const reply = await fetch(server.url, { method: "POST", signal });
    if (!reply.ok) throw new Failure(`The demo could not be made:\n${await reply.text()}`);
  } finally {
    await server.stop();
  }
}

/** Fills a draft folder and then moves it into place, so that an interruption leaves nothing. */
export async function createStorage(
  state: State,
  fill: (draft: State) => Promise<void>,
): Promise<void> {
  const draft = `${state.storage}-draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  await fill({ ...state, storage: draft });
  rmSync(state.storage, { recursive: true, force: true });
  renameSync(draft, state.storage);
}

/** Brings the database up to date, and on the first start fills it with the demo. */
export async function prepareStorage(launch: Launch): Promise<void> {
  const { project, state, signal } = launch;
  if (existsSync(state.storage)) return migrateLocal(project, state, signal);
  await createStorage(state, async (draft) => {
    await migrateLocal(project, draft, signal);
    await seed({ ...launch, state: draft });
  });
}
