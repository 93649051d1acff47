import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { QUIET_WRANGLER } from "../../src/cli/wrangler.ts";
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
    // As a `wrangler dev` that came before the first start leaves it.
    mkdirSync(join(root, ".wrangler/state/v3/d1"), { recursive: true });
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

  test("passes doctor's checks of what is running", async () => {
    expect(await succeeds(hackdesk(root, ["doctor"]))).toContain(
      `Working at ${server.url}: guards, the seat limit, KV, R2, the queue, cron`,
    );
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

test("a plain `wrangler dev` then serves the same demo, and the user's settings are kept", async () => {
  mkdirSync(join(root, "dist/assets"), { recursive: true });
  const port = await freePort();
  const wrangler = [process.execPath, join(ROOT, "node_modules/wrangler/bin/wrangler.js")];
  const flags = ["--ip=127.0.0.1", `--port=${port}`, "--inspector-port=0"];
  const env = { ...QUIET_WRANGLER, XDG_CONFIG_HOME: join(root, "config") };
  const plain = launch([...wrangler, "dev", ...flags], root, env);
  await plain.printed("Ready on");
  const reply = await fetch(`http://127.0.0.1:${port}/api/v1/auth/login`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ email: "admin@example.com", password: "hackdesk-demo" }),
  });
  expect(await reply.json()).toHaveProperty("accessToken");
  plain.child.kill();
  await plain.ended;
  expect(readFileSync(join(root, ".dev.vars"), "utf8")).toMatch(
    /^HACKDESK_SECRET=.+\nPUBLIC_URL=.+\nALLOWED_ORIGINS=https:\/\/site.test\n$/,
  );
});

test("a wrangler that does not report its runtime's port is used through its proxy", async () => {
  const silence = `const { send } = process;
    if (send) process.send = (message) => message.runtimePort || send.call(process, message);`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(silence)}`;
  const server = await serve(root, { NODE_OPTIONS });
  expect(server.output).toContain("requests go through its proxy");
  const reply = await fetch(`${server.url}/api/v1/events/current`, {
    headers: { origin: "http://localhost:8787" },
  });
  expect((await reply.json()).slug).toBe("demo");
  // That is the PUBLIC_URL of a plain `wrangler dev`, which local mode must not take up.
  expect(reply.headers.has("access-control-allow-origin")).toBe(false);
  await server.stop();
});

test("doctor passes what works, and names a wrong setting", async () => {
  expect(await succeeds(hackdesk(root, ["doctor"]))).toContain("Local mode is not running");
  appendFileSync(join(root, ".dev.vars"), "LOG_LEVEL=loud\n");
  expect((await hackdesk(root, ["doctor"])).output).toContain("LOG_LEVEL is wrong");
  writeFileSync(join(root, ".dev.vars"), "");
});
