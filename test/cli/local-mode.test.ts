import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { restoreRemote } from "../../src/cli/backup/restore.ts";
import { withLocalStores } from "../../src/cli/backup/stores.ts";
import { hasAccounts, loadTables } from "../../src/cli/backup/tables.ts";
import { openLocalDatabase } from "../../src/cli/local/database.ts";
import { openProject } from "../../src/cli/project.ts";
import {
  freePort,
  HACKDESK,
  hackdesk,
  launch,
  newProject,
  ROOT,
  serve,
  succeeds,
} from "./support.ts";

const root = newProject();
const stateAt = (name) => ({ folder: join(root, name), storage: join(root, name, "data") });

function everythingIn({ storage }) {
  using database = openLocalDatabase(storage);
  const schema = database
    .prepare("select type, name, sql from sqlite_master where name not glob '_cf_*' order by name")
    .all();
  const tables = schema.filter(({ type }) => type === "table");
  const rows = tables.map(({ name }) => [name, database.prepare(`select * from ${name}`).all()]);
  return { schema, rows: Object.fromEntries(rows) };
}

test.each([
  [["launch"], {}, 'There is no command "launch"'],
  [["backup", "--replace"], {}, "Unexpected --replace"],
  [["start"], { PORT: "80a" }, "PORT must be a number"],
  [["backup"], {}, "holds no data"],
  [["restore", "migrations"], {}, "is not a finished backup"],
  [["doctor"], {}, "0000_tables.sql is not applied"],
])("hackdesk %s is refused by name", async (args, env, message) => {
  const { code, output } = await hackdesk(root, args, env);
  expect(output).toContain(message);
  expect(code).toBe(1);
});

describe("start, after a first start that was interrupted", () => {
  let server: Awaited<ReturnType<typeof serve>>;

  beforeAll(async () => {
    writeFileSync(join(root, ".dev.vars"), "ALLOWED_ORIGINS=https://site.test\n");
    const first = launch([...HACKDESK, "start"], root, { PORT: await freePort() });
    await first.printed("Making the demo");
    first.child.kill("SIGINT");
    await succeeds(first.ended);
    server = await serve(root);
  });

  test("serves the demo with the user's own settings", async () => {
    const headers = { origin: "https://site.test" };
    const reply = await fetch(`${server.url}/api/v1/events/current`, { headers });
    expect((await reply.json()).slug).toBe("demo");
    expect(reply.headers.get("access-control-allow-origin")).toBe("https://site.test");
  });

  test("serves the reference from its own assets, and leaves other paths to the Worker", async () => {
    const page = await fetch(`${server.url}/docs`);
    expect(page.headers.get("content-security-policy")).toContain("default-src 'self'");
    const scripts = [...(await page.text()).matchAll(/src="(.+?)"/g)].map(([, path]) => path);
    expect(scripts).toHaveLength(2);
    for (const path of scripts) {
      expect((await fetch(server.url + path, { method: "HEAD" })).status).toBe(200);
    }
    const unknown = await fetch(`${server.url}/assets/nothing.js`);
    expect([unknown.status, (await unknown.json()).code]).toEqual([404, "route_not_found"]);
  });

  test("plays a small season", async () => {
    writeFileSync(
      join(root, "schools.csv"),
      'School\n"Example University, North"\nSample College\n',
    );
    const script = [process.execPath, join(ROOT, "scripts/season/main.ts")];
    const args = [
      "--schools",
      join(root, "schools.csv"),
      "--applicants",
      "25",
      "--url",
      server.url,
    ];
    const output = await succeeds(launch([...script, ...args], root).ended);
    expect(output).toMatch(/^declined +1 +1$/m);
  });

  test("shares neither its port nor its data", async () => {
    const samePort = await hackdesk(root, ["start"], { PORT: server.PORT, HACKDESK_STATE: "b" });
    expect(samePort.output).toContain(`Port ${server.PORT} is in use`);
    const sameData = await hackdesk(root, ["start"], { PORT: await freePort() });
    expect(sameData.output).toContain("set HACKDESK_STATE");
  });

  test("frees its port when stopped", async () => {
    expect(await succeeds(server.stop())).not.toMatch(/failed|error/i);
    await expect(fetch(server.url)).rejects.toThrow();
  });
});

test("doctor passes what works, and names a wrong setting", async () => {
  await succeeds(hackdesk(root, ["doctor"]));
  appendFileSync(join(root, ".dev.vars"), "LOG_LEVEL=loud\n");
  expect((await hackdesk(root, ["doctor"])).output).toContain("LOG_LEVEL is wrong");
  writeFileSync(join(root, ".dev.vars"), "");
});

describe("a backup of the demo", () => {
  const [original, restored] = [stateAt(".hackdesk"), stateAt("restored")];
  const bytes = new Uint8Array(randomBytes(100_000));
  const key = "../odd/résumé 1.pdf";
  const restore = (HACKDESK_STATE) => hackdesk(root, ["restore", "saved"], { HACKDESK_STATE });

  beforeAll(async () => {
    await withLocalStores(openProject(root), original, async ({ DB, FILES }) => {
      await FILES.put(key, bytes, { httpMetadata: { contentType: "application/pdf" } });
      await DB.prepare("update events set brief = ?").bind("a\nb \\n 'c'; -- 🎉 [1]").run();
    });
    expect(await succeeds(hackdesk(root, ["backup", "saved"]))).toMatch(/^Files: (\d+) of \1$/m);
  });

  test("restores every row, trigger and file into empty state", async () => {
    const output = await succeeds(restore("restored"));
    expect(output).toMatch(/^Files: (\d+) of \1$/m);
    expect(output).toMatch(/^Rows: (\d+) of \1$/m);
    const found = everythingIn(restored);
    expect(found).toEqual(everythingIn(original));
    expect(found.rows.events[0].seats_taken).toBeGreaterThan(0);
    await withLocalStores(openProject(root), restored, async ({ FILES }) => {
      const file = await FILES.get(key);
      expect(file.httpMetadata.contentType).toBe("application/pdf");
      expect(Buffer.from(await file.arrayBuffer()).equals(bytes)).toBe(true);
    });
  });

  test("replaces a full database in place, as a remote restore must", async () => {
    using saved = new DatabaseSync(join(root, "saved/database.sqlite"));
    await withLocalStores(openProject(root), restored, async ({ DB }) => {
      await DB.prepare("update events set name = 'Changed since'").run();
      expect(await hasAccounts(DB)).toBe(true);
      await loadTables(DB, saved);
    });
    expect(everythingIn(restored)).toEqual(everythingIn(original));
  });

  test("does not overwrite data unasked", async () => {
    expect((await restore("restored")).output).toContain("--replace");
  });

  test("cannot go into a deployment, where its public password would work", async () => {
    const remote = { project: openProject(root), wrangler: vi.fn() };
    await expect(restoreRemote(remote, join(root, "saved"), true)).rejects.toThrow(
      "whose password is public: admin@example.com",
    );
    expect(remote.wrangler).not.toHaveBeenCalled();
  });

  test("is refused whole when a file is damaged", async () => {
    const files = join(root, "saved/files");
    appendFileSync(join(files, readdirSync(files)[0]), "!");
    expect((await restore("other")).output).toContain("damaged");
    expect(existsSync(stateAt("other").storage)).toBe(false);
  });
});
