// The other tests call the Worker inside workerd, and so cannot see how a reply ends on the wire.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildWorker } from "../../bench/support/build.ts";
import { type Server, startServer } from "../../bench/support/server.ts";
import { isCutShort } from "../../src/shared/downloads.ts";
import { databaseFileIn, unpackOldBackup } from "./backup/data.ts";
import { hackdesk, newProject, ROOT, succeeds } from "./support.ts";

const PEOPLE = 2500;
const EVENT = "/api/v1/events/kept";
const RESUME = "%PDF-".padEnd(1000, "x");

let server: Server;
let authorization = "";

const get = (path, headers) => fetch(server.url + path, { headers: { authorization, ...headers } });

function addApplicants(path) {
  using database = new DatabaseSync(path);
  database.exec(`create temp table new as select key, printf('%024x', key) as id
      from json_each('${JSON.stringify(Array(PEOPLE).fill(0))}');
    insert into accounts (id, email, created_at) select id, id || '@example.com', 1 from new;
    insert into registrations (id, event_id, account_id, kind, form, created_at, edited_at,
        submitted_at, change_id, answers, files)
      select id, (select id from events), id, 'hacker', 'mlh', 1, 1, 1, id,
        json_object('firstName', hex(zeroblob(500)), 'shareWithSponsors', json('true')),
        iif(key < 20, '{"resume": {"key": "a", "name": "a.pdf", "size": 1000, "uploadedAt": 1}}', '{}')
      from new`);
}

beforeAll(async () => {
  const root = newProject();
  unpackOldBackup(join(root, "saved"));
  await succeeds(hackdesk(root, ["restore", "saved"]));
  const storage = join(root, ".hackdesk/data");
  addApplicants(databaseFileIn(storage));
  const script = await buildWorker("test/cli/failing-worker.ts");
  server = await startServer({ script, storage: join(storage, "v3") });
  await (await server.miniflare.getR2Bucket("FILES")).put("a", RESUME);

  const { password } = JSON.parse(readFileSync(join(ROOT, "released/databases/0.1.0.json"))).held;
  const reply = await fetch(`${server.url}/api/v1/auth/login`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ email: "root@example.com", password }),
  });
  authorization = `Bearer ${(await reply.json()).accessToken}`;
});

afterAll(() => server[Symbol.asyncDispose]());

const lines = (bytes) => `${bytes}`.trimEnd().split("\n");

describe.each([
  ["CSV", `${EVENT}/registrations/export`, { batches: 3 }, (bytes) => parse(bytes, { bom: true })],
  [
    "JSON Lines",
    `${EVENT}/registrations/export?format=jsonl`,
    { batches: 3 },
    (bytes) => lines(bytes).map((line) => JSON.parse(line)),
  ],
  [
    "a long JSON list",
    "/api/action/getRanks",
    { batches: 3 },
    (bytes) => JSON.parse(bytes).message,
  ],
  [
    "a resume book",
    `${EVENT}/resume-book`,
    { files: 10 },
    (bytes) => Object.keys(unzipSync(bytes)),
  ],
])("%s", (name, path, failure, read) => {
  const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());

  test("that is whole can be read", async () => {
    const file = await (await get(path)).blob();
    expect(read(await bytesOf(file)).length).toBeGreaterThan(
      name.includes("book") ? 20 : PEOPLE - 1,
    );
    expect(await isCutShort(file)).toBe(false);
  });

  test("that breaks off is an error to an HTTP client", async () => {
    const download = get(path, failure).then((reply) => reply.blob());
    await expect(download).rejects.toMatchObject({ cause: { code: "UND_ERR_SOCKET" } });
  });

  test("that breaks off cannot be read, even where its reply ends as usual", async () => {
    const file = await (await get(path, { ...failure, quiet: "yes" })).blob();
    expect(file.size).toBeGreaterThan(5000);
    expect(await isCutShort(file)).toBe(true);
    const bytes = await bytesOf(file);
    expect(() => read(bytes)).toThrow();
  });
});

test("a short export and a stored file declare their length, and an early failure is a 503", async () => {
  const short = `${EVENT}/registrations/export?audience=mlh`;
  for (const path of [short, `${EVENT}/registrations/${"0".repeat(24)}/files/resume`]) {
    const reply = await get(path, { "accept-encoding": "identity" });
    expect(reply.status).toBe(200);
    expect(Number(reply.headers.get("content-length"))).toBe((await reply.blob()).size);
  }
  expect((await get(short, { batches: 2 })).status).toBe(503);
});
