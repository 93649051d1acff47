import { existsSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { DEMO_SIGN_INS } from "../../local/demo/sign-ins.ts";
import { Failure } from "../failure.ts";
import { claimState } from "../local/claim.ts";
import { openState } from "../local/state.ts";
import { createStorage, migrateLocal } from "../local/storage.ts";
import { migrationNames, type Project } from "../project.ts";
import { migrateRemote, type Remote } from "../remote/account.ts";
import { databasePath, verifyArchive } from "./archive.ts";
import { loadFiles } from "./files.ts";
import { type Stores, withLocalStores, withRemoteStores } from "./stores.ts";
import { hasAccounts, loadTables } from "./tables.ts";

/** Checks a backup before anything is touched, and gives the function that pours it in. */
function openBackup(project: Project, folder: string): (stores: Stores) => Promise<void> {
  const { files, madeAt } = verifyArchive(folder);
  const database = new DatabaseSync(databasePath(folder), { readOnly: true });
  const known = migrationNames(project);
  const applied = database.prepare("select name from d1_migrations").all();
  if (applied.some(({ name }) => !known.includes(String(name)))) {
    throw new Failure("A newer Hackdesk made this backup. Upgrade, then restore it.");
  }
  return async ({ DB, FILES }) => {
    console.log(`Restoring the backup of ${madeAt}...`);
    await loadFiles(FILES, folder, files);
    await loadTables(DB, database);
  };
}

/** Local mode's data has an admin whose password is printed in the README. */
function refuseTheDemo(folder: string): void {
  using database = new DatabaseSync(databasePath(folder), { readOnly: true });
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

export async function restoreLocal(
  project: Project,
  folder: string,
  replace: boolean,
): Promise<void> {
  const pour = openBackup(project, folder);
  const state = openState(project);
  claimState(state);
  if (existsSync(state.storage) && !replace) throw occupied(state.folder);
  await createStorage(state, async (draft) => {
    await withLocalStores(project, draft, pour);
    await migrateLocal(project, draft);
  });
  console.log(`Restored into ${state.folder}`);
}

export async function restoreRemote(
  remote: Remote,
  folder: string,
  replace: boolean,
): Promise<void> {
  const pour = openBackup(remote.project, folder);
  refuseTheDemo(folder);
  await withRemoteStores(remote, async (stores) => {
    if (!replace && (await hasAccounts(stores.DB))) throw occupied("The deployment");
    await pour(stores);
  });
  await migrateRemote(remote);
  console.log("Restored into the deployment.");
}
