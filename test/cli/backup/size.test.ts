// Takes a large database through a local and a remote backup and restore, and measures the memory.
// `npm run test:backup` runs it with 4 GB, which needs about 25 GB of free disk.
import { randomBytes } from "node:crypto";
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { withLocalBucket } from "../../../src/cli/backup/local-bucket.ts";
import { HACKDESK, hackdesk, launch, newProject, succeeds } from "../support.ts";
import { AWKWARD_VALUES, contentsOf, databaseFileIn, manifestOf, unpackOldBackup } from "./data.ts";
import { startDeployment } from "./deployment.ts";

const IS_FULL = process.env.npm_lifecycle_event === "test:backup";
const DATABASE_BYTES = IS_FULL ? 2 ** 32 : 2 ** 24;
const [RESUMES, LARGE_FILES] = IS_FULL ? [2000, 8] : [20, 1];
const TIMEOUT_MS = 3_600_000;

const root = newProject();
const stateAt = (name) => ({ folder: join(root, name), storage: join(root, name, "data") });
const remove = (name) => rmSync(join(root, name), { recursive: true });
const filesOf = (name) =>
  manifestOf(join(root, name)).files.toSorted((a, b) => a.key.localeCompare(b.key));
const figures = [];
let deployment: Awaited<ReturnType<typeof startDeployment>>;
let original: ReturnType<typeof contentsOf>;

/** Applicants with 60 saved drafts each, which is where a season's bytes are. */
function grow(path) {
  using database = new DatabaseSync(path);
  database.exec(AWKWARD_VALUES);
  const essay = `json_object('essay', 'Café 🎉' || char(10) || hex(randomblob(1900)))`;
  for (let from = 0; statSync(path).size < DATABASE_BYTES; from += 100) {
    database.exec(`begin;
      create temp table new as select printf('%024x', value + ${from}) as id
        from json_each('${JSON.stringify([...Array(100).keys()])}');
      insert into accounts (id, email, created_at) select id, id || '@example.com', 1 from new;
      insert into registrations
        (id, event_id, account_id, kind, form, created_at, edited_at, change_id, answers, staff_notes)
        select id, (select id from events), id, 'hacker', 'hacker', 1, 1, id, ${essay},
          'Sent C:\\new.pdf' || char(10) || id from new;
      insert into registration_history (registration_id, version, at, action, staff_only, snapshot)
        select new.id, value, 1, 'saved', 0, ${essay}
        from new, json_each('${JSON.stringify([...Array(60).keys()])}');
      drop table new; commit; pragma wal_checkpoint(truncate)`);
  }
}

/** A size from Linux's status of a process, such as `VmRSS`. Nothing once the process has ended. */
const sizeOf = (pid, field) =>
  1024 * Number(new RegExp(`${field}:\\s+(\\d+)`).exec(about(pid, "status"))?.[1] ?? 0);

function about(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/task/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** The resident size of a process and of all that it has started, such as workerd. */
function residentBytes(pid) {
  const children = about(pid, "children").match(/\d+/g) ?? [];
  return children.reduce((sum, child) => sum + residentBytes(child), sizeOf(pid, "VmRSS"));
}

async function measured(args, env) {
  const start = performance.now();
  const { child, ended } = launch([...HACKDESK, ...args], root, env);
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(peak, residentBytes(child.pid), sizeOf(child.pid, "VmHWM"));
  }, 50);
  await succeeds(ended.finally(() => clearInterval(sampler)));
  const seconds = Math.round((performance.now() - start) / 1000);
  figures.push(`hackdesk ${args.join(" ")}: ${Math.round(peak / 1e6)} MB, ${seconds} s`);
  if (process.platform === "linux") expect(peak).toBeGreaterThan(0);
  expect.soft(peak, figures.at(-1)).toBeLessThan(500e6);
}

beforeAll(async () => {
  deployment = await startDeployment();
  unpackOldBackup(join(root, "small"));
  await succeeds(hackdesk(root, ["restore", "small"], { HACKDESK_STATE: "first" }));
  await withLocalBucket(stateAt("first"), async (bucket) => {
    const put = (key, size) => bucket.put(key, new Blob([randomBytes(size)]), {});
    for (let index = 0; index < RESUMES; index++) await put(`resumes/${index}`, 200_000);
    for (let index = 0; index < LARGE_FILES; index++) await put(`named/${index}`, 25_000_000);
  });
  const path = databaseFileIn(stateAt("first").storage);
  grow(path);
  original = contentsOf(path);
  const rows = Object.values(original.rows).reduce((sum, { count }) => sum + count, 0);
  figures.push(`${statSync(path).size} bytes, ${rows} rows`);
}, TIMEOUT_MS);

afterAll(async () => {
  await deployment.stop();
  if (IS_FULL) console.log(figures.join("\n"));
});

test("locally, every row comes back", { timeout: TIMEOUT_MS }, async () => {
  await measured(["backup", "local"], { HACKDESK_STATE: "first" });
  remove("first");
  await measured(["restore", "local"], { HACKDESK_STATE: "second" });
  expect(contentsOf(databaseFileIn(stateAt("second").storage))).toEqual(original);
  expect(filesOf("local")).toHaveLength(RESUMES + LARGE_FILES + 1);
  remove("second");
});

test("through Cloudflare's API, every row comes back", { timeout: TIMEOUT_MS }, async () => {
  await measured(["restore", "local", "--remote"], deployment.env);
  expect(contentsOf(databaseFileIn(deployment.storage))).toEqual(original);
  const files = filesOf("local");
  remove("local");
  await measured(["backup", "remote", "--remote"], deployment.env);
  expect(contentsOf(join(root, "remote/database.sqlite"))).toEqual(original);
  expect(filesOf("remote")).toEqual(files);
  remove("remote");
});

test.runIf(IS_FULL)(
  "no query of replacing it takes D1's 30 s",
  { timeout: TIMEOUT_MS },
  async () => {
    await measured(["restore", "small", "--remote", "--replace"], deployment.env);
    expect(await deployment.sql("select count(*) as size from accounts")).toEqual([{ size: 5 }]);
    figures.push(
      `${deployment.calls.length} calls, the longest ${Math.round(deployment.longestQueryMs)} ms`,
    );
    expect(deployment.longestQueryMs).toBeLessThan(30_000);
  },
);
