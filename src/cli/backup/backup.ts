import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Failure } from "../failure.ts";
import { openLocalDatabase } from "../local/database.ts";
import { openState } from "../local/state.ts";
import type { Project } from "../project.ts";
import type { Remote } from "../remote/account.ts";
import { openApi } from "../remote/api.ts";
import { type ArchivedFile, databasePath, hashOf, writeManifest } from "./archive.ts";
import type { Bucket } from "./bucket.ts";
import { loadDump } from "./dump.ts";
import { restoreExactValues } from "./exact-values.ts";
import { fetchExport, keptExport } from "./export.ts";
import { dropUnlisted, isIntact, saveFiles } from "./files.ts";
import { adoptUnfinished, type Journal, openJournal } from "./journal.ts";
import { withLocalBucket } from "./local-bucket.ts";
import { keepHeapSmall } from "./memory.ts";
import { remoteBucket } from "./remote-bucket.ts";
import { openRemoteDatabase } from "./remote-database.ts";
import { resumable } from "./resumable.ts";
import { refuseUnfinishedRestore } from "./tables.ts";

interface Source {
  /** Tells one source from another, so that no backup is made of two. */
  name: string;
  bucket: Bucket;
  /** Writes the database to a new file, and gives the instant that the file shows. */
  copyDatabase(path: string, journal: Journal): Promise<number>;
}

function folderFor(source: Source, named: string | undefined): string {
  if (named) return resolve(named);
  const now = new Date().toISOString().replaceAll(":", "").slice(0, 17);
  const folder = resolve(join("backups", now));
  adoptUnfinished(folder, source.name);
  return folder;
}

async function backUp(source: Source, named: string | undefined): Promise<void> {
  const folder = folderFor(source, named);
  using journal = openJournal(folder, source.name);
  await resumable("The backup is not finished.", async () => {
    // Files are copied before the database and again after it. So a file that it names is there,
    // whether that was uploaded just before or replaced just after.
    const saved = new Map<string, ArchivedFile>();
    const earlier = keptExport(journal) && journal.read("exportedFiles");
    for (const file of earlier ?? []) if (await isIntact(folder, file)) saved.set(file.key, file);
    await saveFiles(source.bucket, folder, journal, saved);
    journal.write("exportedFiles", [...saved.values()]);
    const path = databasePath(folder);
    for (const left of [path, `${path}-journal`]) rmSync(left, { force: true });
    const madeAt = new Date(await source.copyDatabase(path, journal)).toISOString();
    await saveFiles(source.bucket, folder, journal, saved);

    const files = [...saved.values()];
    dropUnlisted(folder, files);
    writeManifest(folder, { format: 1, madeAt, databaseSha256: String(await hashOf(path)), files });
    journal.discard();
    console.log(`Saved the database and ${files.length} files in ${folder}`);
  });
}

export async function backUpLocal(project: Project, folder?: string): Promise<void> {
  keepHeapSmall();
  const state = openState(project);
  using database = openLocalDatabase(state.storage);
  if (!database) {
    throw new Failure(`${state.folder} holds no data. For the deployment, add --remote.`);
  }
  const copyDatabase = async (path: string): Promise<number> => {
    console.log("Copying the database...");
    const madeAt = Date.now();
    database.prepare("vacuum into ?").run(path);
    return madeAt;
  };
  await withLocalBucket(state, (bucket) =>
    backUp({ name: state.folder, bucket, copyDatabase }, folder),
  );
}

export async function backUpRemote(remote: Remote, folder?: string): Promise<void> {
  keepHeapSmall();
  const api = await openApi(remote);
  const database = await openRemoteDatabase(api, remote.project);
  await refuseUnfinishedRestore((sql) => database.query(sql));
  async function copyDatabase(path: string, journal: Journal): Promise<number> {
    const exported = await fetchExport(database, journal);
    console.log("Reading the export...");
    using copy = new DatabaseSync(path, { enableForeignKeyConstraints: false });
    await loadDump(copy, exported.path);
    await restoreExactValues(copy, database);
    return exported.madeAt;
  }
  const bucket = remoteBucket(api, remote.project);
  await backUp({ name: `the deployment ${database.path}`, bucket, copyDatabase }, folder);
}
