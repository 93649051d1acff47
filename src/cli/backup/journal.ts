import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Failure } from "../failure.ts";
import { type ArchivedFile, manifestPath } from "./archive.ts";

/** What an unfinished backup has done so far, so that the next run need not repeat it. */
export interface Journal extends Disposable {
  /** A place for working files. It goes when the backup is finished. */
  scratch: string;
  read<Name extends keyof Entries>(name: Name): Entries[Name] | undefined;
  write<Name extends keyof Entries>(name: Name, value: Entries[Name]): void;
  discard(): void;
}

interface Entries {
  source: string;
  export: { url: string; madeAt: number } | null;
  /** The files that there were when the export was made. */
  exportedFiles: ArchivedFile[];
  [file: `file ${string}`]: { etag: string; file: ArchivedFile };
}

const scratchOf = (folder: string): string => join(folder, "unfinished");

const isUnfinished = (folder: string): boolean =>
  existsSync(scratchOf(folder)) && !existsSync(manifestPath(folder));

/** SQLite's lock keeps a second backup out, and ends with the process however that ends. */
function openLocked(folder: string): DatabaseSync | undefined {
  const database = new DatabaseSync(join(scratchOf(folder), "journal.sqlite"));
  try {
    database.exec(`pragma locking_mode = exclusive; pragma journal_mode = wal;
      pragma synchronous = normal; begin exclusive;
      create table if not exists entries (name text primary key, value text); commit`);
    return database;
  } catch (error) {
    database.close();
    if (/locked/.test((error as Error).message)) return undefined;
    throw error;
  }
}

function journalOn(database: DatabaseSync, scratch: string): Journal {
  const select = database.prepare("select value from entries where name = ?");
  const upsert = database.prepare("replace into entries values (?, ?)");
  const close = (): void => database[Symbol.dispose]();
  return {
    scratch,
    read(name) {
      const row = select.get(name);
      return row && JSON.parse(String(row.value));
    },
    write: (name, value) => void upsert.run(name, JSON.stringify(value)),
    discard() {
      close();
      rmSync(scratch, { recursive: true });
    },
    [Symbol.dispose]: close,
  };
}

function isResumable(folder: string, source: string): boolean {
  const database = isUnfinished(folder) && openLocked(folder);
  if (!database) return false;
  using journal = journalOn(database, scratchOf(folder));
  return journal.read("source") === source;
}

/** A backup named by the clock gets a new name each time, so it takes over what the last one left. */
export function adoptUnfinished(folder: string, source: string): void {
  const parent = dirname(folder);
  if (!existsSync(parent) || existsSync(folder)) return;
  const left = readdirSync(parent)
    .filter((name) => /^\d{4}-\d\d-\d\dT\d{6}$/.test(name))
    .map((name) => join(parent, name))
    .findLast((path) => isResumable(path, source));
  if (left) renameSync(left, folder);
}

/** Starts a backup of `source` in a new or empty folder, or takes up the one that was cut short. */
export function openJournal(folder: string, source: string): Journal {
  if (existsSync(folder) && readdirSync(folder).length > 0 && !isUnfinished(folder)) {
    throw new Failure(`${folder} exists already. Name a new folder.`);
  }
  mkdirSync(scratchOf(folder), { recursive: true, mode: 0o700 });
  const database = openLocked(folder);
  if (!database) throw new Failure(`Another backup is being written to ${folder}.`);
  const journal = journalOn(database, scratchOf(folder));
  const earlier = journal.read("source");
  if (earlier && earlier !== source) {
    throw new Failure(`${folder} holds an unfinished backup of ${earlier}. Name a new folder.`);
  }
  if (earlier) console.log("Going on with the backup that was cut short.");
  journal.write("source", source);
  return journal;
}
