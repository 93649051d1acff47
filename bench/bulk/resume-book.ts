// A resume book of 2,000 files and 1 GB, within the isolate's 128 MB.
import { deepStrictEqual, ok } from "node:assert";
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { buildWorker } from "../support/build.ts";
import { type Figure, type Part, rounded } from "../support/figures.ts";
import { SIZES, seededStorage } from "../support/seed.ts";
import { type Server, startServer } from "../support/server.ts";
import { openDatabaseIn } from "../support/storage.ts";
import {
  AT_EVENT,
  ask,
  BARE_WORKER,
  BUFFERING_WORKER,
  invocationsOf,
  timed,
  WATCHED_WORKER,
} from "./client.ts";
import { ISOLATE, MEGABYTE, peakMegabytes } from "./gauge.ts";

const FILES = 2000;
const FILE_BYTES = Math.ceil(2 ** 30 / FILES);
const BOOK = `${AT_EVENT}/resume-book`;

/** Enough to break the limit in a Worker that holds them all. */
const CONTROL_FILES = 300;

/** Gives resumes to 2,000 of those who share with sponsors. A file's key is its owner's id. */
async function addResumes(storage: string): Promise<string[]> {
  const database = openDatabaseIn(storage);
  const owners = database
    .prepare(`update registrations set files = json_object('resume',
        json_object('key', id, 'name', 'resume.pdf', 'size', ${FILE_BYTES}, 'uploadedAt', created_at))
      where id in (select id from registrations where answers ->> 'shareWithSponsors' limit ${FILES})
      returning id`)
    .all();
  database.close();
  const keys = owners.map(({ id }) => String(id)).sort();
  await using server = await startServer({ script: await buildWorker(BARE_WORKER), storage });
  await ask(server, "/files", { keys, size: FILE_BYTES });
  return keys;
}

async function readAll(server: Server): Promise<Buffer> {
  const zip = Buffer.allocUnsafe(FILES * FILE_BYTES + 10 * MEGABYTE);
  let length = 0;
  for await (const chunk of (await ask(server, BOOK)).body ?? []) {
    zip.set(chunk, length);
    length += chunk.length;
  }
  return zip.subarray(0, length);
}

/** Throws unless the index and the entries name every owner, and each entry is their file. */
function requireWholeBook(zip: Buffer, keys: readonly string[]): void {
  const entries = new Set<string>();
  const { "index.csv": index = "" } = unzipSync(zip, {
    filter: ({ name }) => entries.add(name) && name === "index.csv",
  });
  const listed = parse<{ file: string; id: string }>(Buffer.from(index), {
    bom: true,
    columns: true,
  });
  deepStrictEqual(
    listed.map(({ id }) => id),
    keys,
  );
  deepStrictEqual([...entries], [...listed.map(({ file }) => file), "index.csv"]);
  for (let start = 0; start < FILES; start += 100) {
    const owners = new Map(listed.slice(start, start + 100).map(({ file, id }) => [file, id]));
    const files = unzipSync(zip, { filter: ({ name }) => owners.has(name) });
    for (const [name, id] of owners) {
      ok(Buffer.alloc(FILE_BYTES, id).equals(files[name] ?? Buffer.of()), `${name} differs.`);
    }
  }
}

async function fastClient(storage: string, keys: readonly string[]): Promise<Figure> {
  let detail = "";
  const value = await peakMegabytes(WATCHED_WORKER, storage, async (server) => {
    const { result, ms } = await timed(() => readAll(server));
    requireWholeBook(result, keys);
    detail = `${rounded(FILES)} files, ${rounded(result.length / MEGABYTE)} MB in ${rounded(ms / 1000)} s`;
  });
  return { name: "Read at full speed", value, ...ISOLATE, detail };
}

/** Bytes could also pile up in workerd's own buffers, where only the count of opened files shows them. */
async function slowClient(storage: string): Promise<Figure[]> {
  let ahead = NaN;
  const value = await peakMegabytes(WATCHED_WORKER, storage, async (server) => {
    let taken = 0;
    for await (const chunk of (await ask(server, BOOK)).body ?? []) {
      taken += chunk.length;
      if (taken < 20 * MEGABYTE) continue;
      await sleep(8000);
      const [book] = await invocationsOf(server);
      ahead = ((book?.fileBytes ?? NaN) - taken) / MEGABYTE;
      break;
    }
  });
  return [
    { name: "Read by a client that stalls", value, ...ISOLATE, detail: "for 8 s, after 20 MB" },
    {
      name: "Files opened ahead of that client",
      value: ahead,
      unit: "MB",
      target: { atMost: 128 - value },
      detail: "the sockets' buffers included",
    },
  ];
}

async function control(storage: string, keys: readonly string[]): Promise<Figure> {
  const value = await peakMegabytes(BUFFERING_WORKER, storage, async (server) => {
    const { body } = await ask(server, "/", keys.slice(0, CONTROL_FILES));
    await body?.pipeTo(new WritableStream());
  });
  return {
    name: "Control: a Worker that buffers",
    value,
    unit: "MB",
    target: { atLeast: ISOLATE.target.atMost },
    detail: `${CONTROL_FILES} files, ${rounded((CONTROL_FILES * FILE_BYTES) / MEGABYTE)} MB`,
  };
}

export const resumeBook: Part = async () => {
  const storage = await seededStorage(SIZES[0]);
  const keys = await addResumes(storage);
  const figures = [
    await fastClient(storage, keys),
    ...(await slowClient(storage)),
    await control(storage, keys),
  ];
  rmSync(storage, { recursive: true });
  return figures;
};
