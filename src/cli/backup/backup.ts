import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Failure } from "../failure.ts";
import { openLocalDatabase } from "../local/database.ts";
import { openState } from "../local/state.ts";
import type { Project } from "../project.ts";
import type { Remote } from "../remote/account.ts";
import { scratchFolder } from "../scratch.ts";
import { checksum, databasePath, type Manifest, manifestPath } from "./archive.ts";
import { saveFiles } from "./files.ts";
import { type Stores, withLocalStores, withRemoteStores } from "./stores.ts";

function begin(folder: string): void {
  if (existsSync(folder)) throw new Failure(`${folder} exists already. Name a new folder.`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  console.log("Copying the database...");
}

/** Files follow the database, so that one uploaded in between is spare and not missing. */
async function finish({ FILES }: Stores, folder: string): Promise<void> {
  const manifest: Manifest = {
    format: 1,
    madeAt: new Date().toISOString(),
    databaseSha256: checksum(readFileSync(databasePath(folder))),
    files: await saveFiles(FILES, folder),
  };
  writeFileSync(manifestPath(folder), JSON.stringify(manifest, null, 2));
  console.log(`Saved the database and ${manifest.files.length} files in ${folder}`);
}

export async function backUpLocal(project: Project, folder: string): Promise<void> {
  const state = openState(project);
  using database = openLocalDatabase(state.storage);
  if (!database)
    throw new Failure(`${state.folder} holds no data. For the deployment, add --remote.`);
  begin(folder);
  database.prepare("vacuum into ?").run(databasePath(folder));
  await withLocalStores(project, state, (stores) => finish(stores, folder));
}

export async function backUpRemote(remote: Remote, folder: string): Promise<void> {
  await withRemoteStores(remote, async (stores) => {
    begin(folder);
    // Only an export is a copy of one instant. Loading it here also proves that it can be read.
    const dump = join(scratchFolder(), "database.sql");
    await remote.wrangler(["d1", "export", "DB", "--remote", "-y", "--output", dump]);
    const database = new DatabaseSync(databasePath(folder), { enableForeignKeyConstraints: false });
    database.exec(`begin; ${readFileSync(dump, "utf8")}\ncommit;`);
    database.close();
    await finish(stores, folder);
  });
}
