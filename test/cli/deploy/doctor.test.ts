// The real command and the real Worker: deployed to the stand-in, and then run on loopback.
import { once } from "node:events";
import { appendFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { examineRunning } from "../../../src/cli/doctor/running.ts";
import { readDeployVars } from "../../../src/cli/remote/account.ts";
import { refusal } from "../cloudflare/replies.ts";
import { runUploaded } from "../cloudflare/run.ts";
import { startCloudflare } from "../cloudflare/server.ts";
import {
  emptyFolder,
  freePort,
  HACKDESK,
  hackdesk,
  launch,
  newProject,
  succeeds,
} from "../support.ts";

const root = newProject();
const cloudflare = await startCloudflare();
const { account, env } = cloudflare;
const port = await freePort();
const url = `http://127.0.0.1:${port}`;
const doctor = () => hackdesk(root, ["doctor", "--remote"], env);

afterAll(() => cloudflare[Symbol.dispose]());

async function problemsAt(address, secret = readDeployVars({ root }).HACKDESK_SECRET) {
  vi.spyOn(console, "log").mockImplementation(() => {});
  return (await examineRunning({ url: address, secret, secretFile: ".deploy.vars" }, 500)).problems;
}

test("a dry run builds the Worker and calls nobody", async () => {
  const output = await succeeds(hackdesk(root, ["deploy", "--dry-run"], env));
  expect(output).toMatch(/Total Upload[\s\S]*env\.DB/);
  expect(cloudflare.calls).toEqual([]);
  expect((await doctor()).output).toContain("hackdesk is not deployed");
});

test("Ctrl+C during the upload leaves no temporary file behind", async () => {
  const TMPDIR = emptyFolder();
  writeFileSync(join(root, ".deploy.vars"), `PUBLIC_URL=${url}\n`);
  const { child, ended } = launch([...HACKDESK, "deploy", "--location", "enam"], root, {
    ...env,
    TMPDIR,
  });
  cloudflare.intercept = async (call, answer) => {
    if (!call.endsWith("/deployments")) return answer();
    child.kill("SIGINT");
    return refusal(400, 10013, "Made to fail");
  };
  expect((await ended).code).toBe(130);
  cloudflare.intercept = (_, answer) => answer();
  const left = [...readdirSync(TMPDIR), ...readdirSync(root)];
  expect(left.filter((name) => /^hackdesk-|\.json$/.test(name))).toEqual([]);
});

test("doctor says when PUBLIC_URL leads nowhere", async () => {
  const output = await succeeds(hackdesk(root, ["deploy"], env));
  expect(output).toContain("none of this Worker's addresses");
  expect(account.databases).toMatchObject([{ primary_location_hint: "enam" }]);
  expect(await doctor()).toEqual({
    code: 1,
    output: expect.stringContaining(`${url} cannot be reached`),
  });
});

test("a site that is not Hackdesk does not pass for it", async () => {
  await using other = createServer((_, response) => response.end("Welcome!"));
  await once(other.listen(0, "127.0.0.1"), "listening");
  expect(await problemsAt(`http://127.0.0.1:${other.address().port}`)).toEqual([
    expect.stringContaining("does not lead to Hackdesk"),
  ]);
});

test("a queue with no consumer, and cron that never runs, are named", async () => {
  const [consumer] = account.queues[0].consumers.splice(0);
  await using _ = await runUploaded(account, port);
  account.queues[0].consumers.push(consumer);
  expect(await problemsAt(url)).toEqual([
    expect.stringContaining("No job came through the queue"),
    expect.stringContaining("Cron has not run"),
  ]);
});

describe("a deployment that runs", () => {
  let running: Awaited<ReturnType<typeof runUploaded>>;

  beforeAll(async () => {
    running = await runUploaded(account, port);
    await running.tick();
    return running[Symbol.asyncDispose];
  });

  test("passes before it has an admin, and then takes its first", async () => {
    const output = await succeeds(doctor());
    expect(output).toContain(`Working at ${url}: guards, the seat limit, KV, R2, the queue, cron`);
    expect(output).toContain("MAIL_PROVIDER is not set");
    expect(output).toContain("Nothing is wrong");
    const token = readDeployVars({ root }).SETUP_TOKEN;
    const reply = await fetch(`${url}/api/v1/setup`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ token, email: "admin@example.com", password: "a made-up password" }),
    });
    expect(await reply.json()).toHaveProperty("accessToken");
  });

  test("shows a saved secret to be wrong, and is only reached without one", async () => {
    expect(await problemsAt(url, "x".repeat(40))).toEqual([
      expect.stringContaining("has another HACKDESK_SECRET than .deploy.vars"),
    ]);
    expect(await problemsAt(url, "")).toEqual([]);
    expect(console.log).toHaveBeenCalledWith(expect.stringContaining("needs its HACKDESK_SECRET"));
  });

  test("has each thing that it lacks named", async () => {
    await running.database.exec("drop trigger seat_taken_on_insert");
    const worker = account.workers.get("hackdesk");
    worker.bindings = worker.bindings.filter(({ name }) => name !== "HACKDESK_SECRET");
    account.databases[0].sqlite.exec(
      "update d1_migrations set name = '9999_later.sql' where name = '0002_compat_admin.sql'",
    );
    appendFileSync(join(root, ".deploy.vars"), "LOG_LEVEL=warn\n");
    const { code, output } = await doctor();
    expect(code).toBe(1);
    expect(output).toContain("HACKDESK_SECRET is not set");
    expect(output).toContain("0002_compat_admin.sql is not applied");
    expect(output).toContain("9999_later.sql, from a newer Hackdesk");
    expect(output).toContain("LOG_LEVEL has not been uploaded");
    expect(output).toContain("A seat too many was not refused");
  });
});
