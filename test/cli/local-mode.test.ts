import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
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
