import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { openLocalDatabase } from "../../../src/cli/local/database.ts";
import { migrationNames, openProject } from "../../../src/cli/project.ts";
import { HACKDESK, hackdesk, launch, newProject, succeeds } from "../support.ts";
import {
  AWKWARD_VALUES,
  contentsOf,
  databaseFileIn,
  editBackup,
  manifestOf,
  unpackOldBackup,
} from "./data.ts";
import { refuse, startDeployment } from "./deployment.ts";
import { dumpLines } from "./dump.ts";

const root = newProject();
let deployment: Awaited<ReturnType<typeof startDeployment>>;

const run = (...args) => hackdesk(root, [...args, "--remote"], deployment.env);
const deployed = () => contentsOf(databaseFileIn(deployment.storage));
const savedIn = (name) => contentsOf(join(root, name, "database.sqlite"));
const keysIn = (name) => manifestOf(join(root, name)).files.map(({ key }) => key);
const callsOf = (wanted) => deployment.calls.filter(({ kind }) => kind === wanted);
const addFile = (key) =>
  deployment.files.set(key, { bytes: randomBytes(1000), contentType: "application/pdf" });

function serveAll() {
  deployment.calls.length = 0;
  deployment.intercept = (_call, _response, serve) => serve();
}

/** Runs a command, and kills it in the first call that `isTime` picks, once that has taken effect. */
async function killed(args, isTime) {
  const { child, ended } = launch([...HACKDESK, ...args, "--remote"], root, deployment.env);
  deployment.intercept = async (call, response, serve) => {
    if (isTime(call)) child.kill("SIGKILL");
    await serve(response);
  };
  expect((await ended).code).toBe(null);
  serveAll();
}

/** Fails the first try of every call that `picks` chooses, in each of the ways in turn. */
function failOnce(picks, ways) {
  const seen = new Set();
  deployment.intercept = (call, response, serve) => {
    // A restore names old tables by the clock.
    const name = `${call.url} ${call.body.subarray(0, 300)}`.replace(/\d{13}/g, "");
    if (!picks(call) || seen.has(name)) return serve();
    seen.add(name);
    return ways[seen.size % ways.length](response, serve);
  };
  return seen;
}

const lost = (response) => refuse(response, 400, "D1_ERROR: Network connection lost.");
const down = (response) => response.writeHead(502).end("<html>Bad gateway</html>");
const hungUp = (response) => response.destroy();
async function replyLost(response, serve) {
  const nowhere = { writeHead: () => nowhere, end() {} };
  await serve(nowhere);
  response.destroy();
}

beforeAll(async () => {
  deployment = await startDeployment();
});
beforeEach(serveAll);
afterAll(() => deployment.stop());

test("a backup that 0.1.0 made is restored, and migrated by wrangler", async () => {
  await editBackup(unpackOldBackup(join(root, "old")), AWKWARD_VALUES);
  await succeeds(run("restore", "old"));
  const applied = await deployment.sql("select name from d1_migrations");
  expect(applied.map(({ name }) => name)).toEqual(migrationNames(openProject(root)));
  expect(deployed().rows.awkward).toEqual(savedIn("old").rows.awkward);
  const counts = `select seats_taken, (select count(*) from registrations) as people,
    (select count(*) from sqlite_master where name glob 'seat_*') as triggers from events`;
  expect(await deployment.sql(counts)).toEqual([{ seats_taken: 2, people: 3, triggers: 3 }]);
  expect([...deployment.files.values()]).toEqual([
    { bytes: Buffer.from("Wi-Fi: hackdesk"), contentType: "text/plain" },
  ]);
});

test("the stand-in exports what Miniflare's copy of D1's exporter does", async () => {
  const database = await deployment.miniflare.getD1Database("DB");
  const pragma = database.prepare("PRAGMA miniflare_d1_export(?,?,?);");
  const [theirs] = await pragma.bind(0, 0).raw();
  using file = openLocalDatabase(deployment.storage);
  const shorten = (lines) => [...lines].map((line) => line.slice(0, 400) + line.length).sort();
  expect(shorten(dumpLines(file))).toEqual(shorten(theirs));
});

describe("a backup", () => {
  test("alters no value, though every kind of call fails once", async () => {
    for (const key of ["a/résumé #1?.pdf", "b/100%", "c", "d"]) addFile(key);
    const failed = failOnce(({ kind }) => kind !== "download", [lost, down, hungUp]);
    await succeeds(run("backup", "whole"));
    expect(failed.size).toBeGreaterThan(10);
    expect(savedIn("whole")).toEqual(deployed());
    expect(keysIn("whole").sort()).toEqual([...deployment.files.keys()].sort());
    expect(readdirSync(join(root, "whole"))).toEqual(["database.sqlite", "files", "manifest.json"]);
    expect((await run("backup", "whole")).output).toContain("exists already");
  });

  test("shows one instant while people write, and gets past bad downloads and limits", async () => {
    await deployment.sql("update events set brief = ?", "As it\nwas");
    const before = deployed();
    const troubles = {
      get: (_, response) => response.end("not the file"),
      list: (_, response) => refuse(response, 429, "Please wait", { "retry-after": "1" }),
      async download(call, _, serve) {
        await deployment.sql("update events set brief = 'Edited'");
        await deployment.sql("update accounts set created_at = 7");
        deployment.files.delete("c");
        addFile("replaces c");
        call.cutAfter = 100_000;
        serve();
      },
    };
    deployment.intercept = (call, response, serve) => {
      const trouble = troubles[call.kind];
      delete troubles[call.kind];
      return trouble ? trouble(call, response, serve) : serve();
    };
    const output = await succeeds(run("backup", "busy"));
    expect(output).toContain("1 of events.brief changed while the backup ran");
    expect(output).toContain("arrived damaged");
    expect(output).toContain("Waiting 1 s");
    expect(savedIn("busy")).toEqual(before);
    expect(keysIn("busy")).toEqual(expect.arrayContaining(["c", "replaces c"]));
    expect(callsOf("download")).toHaveLength(2);
  });

  test("that was killed cannot be restored, and goes on with no second export", async () => {
    await killed(["backup"], ({ kind }) => kind === "download");
    const [left] = readdirSync(join(root, "backups"));
    expect((await run("restore", `backups/${left}`)).output).toContain("not a finished backup");
    deployment.files.delete("d");

    await succeeds(run("backup"));
    expect([...callsOf("export"), ...callsOf("get")]).toEqual([]);
    const [finished, ...others] = readdirSync(join(root, "backups"));
    expect(others).toEqual([]);
    expect(savedIn(`backups/${finished}`)).toEqual(deployed());
    expect(keysIn(`backups/${finished}`)).toContain("d");
  });
});

describe("a restore", () => {
  const isInsert = ({ body }) => body.subarray(0, 40).includes("insert into");

  test.each([
    ["a cut database", (at) => truncateSync(join(at, "database.sqlite"), 8192), "damaged"],
    [
      "a damaged file",
      (at) => appendFileSync(join(at, "files", manifestOf(at).files[0].sha256), "!"),
      "damaged",
    ],
    ["a cut manifest", (at) => truncateSync(join(at, "manifest.json"), 200), "not a finished"],
    [
      "a newer version's backup",
      (at) => editBackup(at, "insert into d1_migrations (name) values ('9999_later.sql')"),
      "A newer Hackdesk",
    ],
    ["rows that name nothing", (at) => editBackup(at, "delete from teams"), "is not there"],
    [
      "a row beyond D1's limit",
      (at) => editBackup(at, "update events set brief = hex(zeroblob(1000001))"),
      "a row of events is longer than 2 MB",
    ],
    [
      "the demo, whose password is public",
      (at) => editBackup(at, "update accounts set email = 'admin@example.com' where rowid = 1"),
      "whose password is public: admin@example.com",
    ],
  ])("refuses %s before any call", async (_, spoil, message) => {
    await spoil(unpackOldBackup(join(root, "spoilt")));
    const { code, output } = await run("restore", "spoilt", "--replace");
    expect(output).toContain(message);
    expect([code, deployment.calls]).toEqual([1, []]);
  });

  test("replaces data only when asked, and once only where replies are lost", async () => {
    deployment.files.delete("b/100%");
    expect((await run("restore", "whole")).output).toContain("add --replace");
    expect(callsOf("put")).toEqual([]);

    // Deleting goes table by table, and one of those calls is enough.
    const picks = ({ body }) =>
      !/^.{0,30}(delete from|select count).(?!.*awkward)/.test(body.subarray(0, 80));
    const failed = failOnce(picks, [replyLost]);
    expect(await succeeds(run("restore", "whole", "--replace"))).toContain("time-travel restore");
    expect(failed.size).toBeGreaterThan(10);
    expect(deployed()).toEqual(savedIn("whole"));
    expect([...deployment.files.keys()]).toEqual(expect.arrayContaining(keysIn("whole")));
  });

  test("that was killed leaves the deployment closed, and goes on where it stopped", async () => {
    await killed(["restore", "whole", "--replace"], isInsert);
    await expect(deployment.sql("select 1 from accounts")).rejects.toThrow("no such table");
    expect((await run("backup", "half")).output).toContain("was cut short");
    expect(existsSync(join(root, "half"))).toBe(false);

    // Another backup must not build on those rows.
    let inserts = 0;
    await killed(["restore", "busy"], (call) => isInsert(call) && ++inserts === 2);
    const output = await succeeds(run("restore", "busy"));
    expect(deployed()).toEqual(savedIn("busy"));
    const rows = Object.values(deployed().rows).reduce((sum, { count }) => sum + count, 0);
    expect(Number(/Rows: \d+ of (\d+)/.exec(output)[1])).toBeLessThan(rows);
    expect(callsOf("put")).toEqual([]);
  });
});
