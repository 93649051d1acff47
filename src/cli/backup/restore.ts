import { existsSync, readFileSync, rmSync } from "node:fs";
import { chmod, copyFile } from "node:fs/promises";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { DEMO_SIGN_INS } from "../../local/demo/sign-ins.ts";
import { Failure } from "../failure.ts";
import { claimState } from "../local/claim.ts";
import { openLocalDatabase } from "../local/database.ts";
import { openState, type State } from "../local/state.ts";
import { createStorage } from "../local/storage.ts";
import { migrationNames, type Project } from "../project.ts";
import type { Remote } from "../remote/account.ts";
import { openApi } from "../remote/api.ts";
import { migrateRemote } from "../remote/database.ts";
import { databasePath, type Manifest, verifyArchive } from "./archive.ts";
import { loadFiles } from "./files.ts";
import { withLocalBucket } from "./local-bucket.ts";
import { keepHeapSmall } from "./memory.ts";
import { remoteBucket } from "./remote-bucket.ts";
import { openRemoteDatabase } from "./remote-database.ts";
import { resumable } from "./resumable.ts";
import { hasAccounts, loadTables, requireFit } from "./tables.ts";

const openDatabase = (folder: string): DatabaseSync =>
  new DatabaseSync(databasePath(folder), { readOnly: true });

/** Checks a backup before anything is touched. */
async function checkBackup(
  project: Project,
  folder: string,
): Promise<Manifest & { laterMigrations: string[] }> {
  keepHeapSmall();
  const manifest = await verifyArchive(folder);
  using database = openDatabase(folder);
  const known = migrationNames(project);
  const applied = database
    .prepare("select name from d1_migrations")
    .all()
    .map(({ name }) => String(name));
  if (applied.some((name) => !known.includes(name))) {
    throw new Failure("A newer Hackdesk made this backup. Upgrade, then restore it.");
  }
  return { ...manifest, laterMigrations: known.filter((name) => !applied.includes(name)) };
}

/** Local mode's data has an admin whose password is printed in the README. */
function refuseTheDemo(database: DatabaseSync): void {
  const find = database.prepare(
    "select 1 from accounts where email = ? and password_hash not null",
  );
  const open = Object.values(DEMO_SIGN_INS).filter((email) => find.get(email));
  if (open.length === 0) return;
  throw new Failure(
    `This backup holds demo accounts, whose password is public: ${open.join(", ")}. ` +
      "It cannot go into a deployment. Nothing was restored.",
  );
}

const occupied = (place: string): Failure =>
  new Failure(`${place} already holds data. To delete that and restore, add --replace.`);

/** Local D1 is a SQLite file, so the backup's file takes the place of the empty one. */
async function placeDatabase(folder: string, { storage }: State): Promise<string> {
  const empty = openLocalDatabase(storage);
  const path = empty?.location();
  empty?.close();
  if (!path) throw new Error("Wrangler made no local database.");
  for (const suffix of ["-wal", "-shm"]) rmSync(path + suffix, { force: true });
  await copyFile(databasePath(folder), path);
  // A backup may well be kept read-only.
  await chmod(path, 0o600);
  return path;
}

/** As wrangler would, which would take 400 MB to do it: each in a transaction, with foreign keys on. */
function migrateFile(path: string, { migrationsFolder }: Project, names: readonly string[]): void {
  if (names.length > 0) console.log("Migrating the database...");
  using database = new DatabaseSync(path);
  for (const name of names) {
    database.exec(`begin; ${readFileSync(join(migrationsFolder, name), "utf8")}`);
    database.prepare("insert into d1_migrations (name) values (?)").run(name);
    database.exec("commit");
  }
}

export async function restoreLocal(
  project: Project,
  folder: string,
  replace: boolean,
): Promise<void> {
  const { files, madeAt, laterMigrations } = await checkBackup(project, folder);
  const state = openState(project);
  claimState(state);
  if (existsSync(state.storage) && !replace) throw occupied(state.folder);
  console.log(`Restoring the backup of ${madeAt}...`);
  await createStorage(state, async (draft) => {
    await withLocalBucket(draft, (bucket) => loadFiles(bucket, folder, files));
    migrateFile(await placeDatabase(folder, draft), project, laterMigrations);
  });
  console.log(`Restored into ${state.folder}`);
}

export async function restoreRemote(
  remote: Remote,
  folder: string,
  replace: boolean,
): Promise<void> {
  const { project } = remote;
  const { files, madeAt, databaseSha256, laterMigrations } = await checkBackup(project, folder);
  using source = openDatabase(folder);
  refuseTheDemo(source);
  requireFit(source);

  const api = await openApi(remote);
  const target = await openRemoteDatabase(api, project);
  const bucket = remoteBucket(api, project);
  if (!replace && (await hasAccounts(target))) throw occupied("The deployment");
  console.log(`Restoring the backup of ${madeAt}...`);
  await resumable("The restore is not finished.", () => loadFiles(bucket, folder, files));
  // The files may have taken an hour, in which someone may have signed up.
  if (await hasAccounts(target)) {
    if (!replace) throw occupied("The deployment");
    const [{ database_name }] = project.config.d1_databases;
    const undo = `npx wrangler d1 time-travel restore ${database_name} --timestamp=${new Date().toISOString()}`;
    console.log(`Deleting the deployment's data. For 30 days, this brings it back:\n  ${undo}`);
  }
  await resumable("The deployment fails every request until the restore is finished.", async () => {
    await loadTables(target, source, databaseSha256);
    // Until its tables went, the deployment may have deleted a file that was found to be there.
    await loadFiles(bucket, folder, files);
  });
  if (laterMigrations.length > 0) {
    await migrateRemote(remote).catch((error: Error) => {
      throw new Failure(`${error.message}\nThe data is restored. \`hackdesk deploy\` migrates it.`);
    });
  }
  console.log("Restored into the deployment.");
}
