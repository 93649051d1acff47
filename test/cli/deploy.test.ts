import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { deploy } from "../../src/cli/deploy.ts";
import { examineRemote } from "../../src/cli/doctor.ts";
import { Failure } from "../../src/cli/failure.ts";
import { migrationNames, openProject } from "../../src/cli/project.ts";
import { readDeployVars } from "../../src/cli/remote/account.ts";
import { hackdesk, newProject, succeeds } from "./support.ts";

const ADDRESS = "https://hackdesk.example.workers.dev";

afterEach(() => vi.restoreAllMocks());

/** Stands in for wrangler and the Cloudflare account behind it. */
function newAccount(deployVars = "") {
  const project = openProject(newProject());
  writeFileSync(join(project.root, ".deploy.vars"), deployVars);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const account = { databases: [], applied: [], admins: [], secrets: undefined, changes: [] };
  const upload = (file) => {
    account.secrets = { ...account.secrets, ...JSON.parse(readFileSync(file, "utf8")) };
  };
  const reads = {
    "secret list": () => {
      if (!account.secrets) throw new Failure('Worker "hackdesk" not found.');
      return Object.keys(account.secrets).map((name) => ({ name }));
    },
    "d1 list": () => account.databases,
    "d1 execute": (sql) => [
      { results: sql.includes("role_bindings") ? account.admins : account.applied },
    ],
  };
  const writes = {
    "d1 create": (name) => account.databases.push({ name, uuid: "1" }),
    "d1 migrations": () => {
      account.applied = migrationNames(project).map((name) => ({ name }));
    },
    "secret bulk": upload,
    "deploy --assets": (file, env) => {
      upload(file);
      writeFileSync(env.WRANGLER_OUTPUT_FILE_PATH, JSON.stringify({ targets: [ADDRESS] }));
    },
  };
  async function wrangler(args, env) {
    const command = args.slice(0, 2).join(" ");
    if (command === account.failing) throw new Failure(`${command} failed`);
    if (reads[command]) return JSON.stringify(reads[command](args.at(-1)));
    account.changes.push(command);
    writes[command](args.at(-1), env);
    return "";
  }
  const printed = () => log.mock.calls.splice(0).join("\n");
  return { account, printed, remote: { project, wrangler } };
}

test("a first deploy migrates before the code goes up, and prints the first admin's link", async () => {
  const { account, printed, remote } = newAccount();
  await deploy(remote);
  expect(account.changes).toEqual(["d1 create", "d1 migrations", "deploy --assets", "secret bulk"]);
  expect(account.secrets.PUBLIC_URL).toBe(ADDRESS);
  const output = printed();
  expect(output).toContain(`${ADDRESS}/links/setup#token=${account.secrets.SETUP_TOKEN}`);
  expect(output).not.toContain(account.secrets.HACKDESK_SECRET);
  await examineRemote(remote);
});

test("a later deploy keeps the secret, whatever the file says, and offers no set-up link", async () => {
  const { account, printed, remote } = newAccount("PUBLIC_URL=https://hack.example.org");
  await deploy(remote);
  expect(printed()).toContain("https://hack.example.org/links/setup#token=");
  const before = { ...account.secrets };
  Object.assign(account, { admins: [{}], changes: [] });
  writeFileSync(join(remote.project.root, ".deploy.vars"), `HACKDESK_SECRET=${"x".repeat(40)}`);

  await deploy(remote);
  expect(account.changes).toEqual(["d1 migrations", "deploy --assets"]);
  expect(account.secrets).toEqual(before);
  expect(printed()).not.toContain("/links/setup");
});

test.each([
  ["a wrong setting", "PUBLIC_URL=nowhere", undefined, "PUBLIC_URL is wrong", []],
  ["an unreadable list of secrets", "", "secret list", "secret list failed", []],
  ["a failed migration", "", "d1 migrations", "d1 migrations failed", ["d1 create"]],
])("%s stops a deploy before any code goes up", async (_, vars, failing, message, changes) => {
  const { account, remote } = newAccount(vars);
  account.failing = failing;
  await expect(deploy(remote)).rejects.toThrow(message);
  expect(account.changes).toEqual(changes);
});

test("a deploy that failed is finished by the next, with the secrets that it had made", async () => {
  const { account, remote } = newAccount();
  account.failing = "deploy --assets";
  await expect(deploy(remote)).rejects.toThrow("failed");
  const made = readDeployVars(remote.project);
  Object.assign(account, { failing: undefined, changes: [] });

  await deploy(remote);
  expect(account.changes).toEqual(["d1 migrations", "deploy --assets", "secret bulk"]);
  expect(Object.keys(made)).toEqual(["HACKDESK_SECRET", "SETUP_TOKEN"]);
  expect(account.secrets).toEqual({ ...made, PUBLIC_URL: ADDRESS });
});

test("a missing cron, or a setting given twice, stops a deploy before anything changes", async () => {
  const { account, remote } = newAccount("LOG_LEVEL=warn");
  const { config } = remote.project;
  const cron = config.triggers.crons.pop();
  config.vars.LOG_LEVEL = "info";
  const { message } = await deploy(remote).catch((error) => error);
  expect(message).toContain(`lacks the cron "${cron}"`);
  expect(message).toContain("LOG_LEVEL is in both");
  expect(account.changes).toEqual([]);
});

test("doctor names what a deployment lacks", async () => {
  const { account, printed, remote } = newAccount();
  await expect(examineRemote(remote)).rejects.toThrow("is not deployed");
  await deploy(remote);
  delete account.secrets.HACKDESK_SECRET;
  const { name } = account.applied.pop();
  account.applied.push({ name: "9999_later.sql" });
  appendFileSync(join(remote.project.root, ".deploy.vars"), "LOG_LEVEL=warn\n");
  const { message } = await examineRemote(remote).catch((error) => error);
  expect(message).toContain("HACKDESK_SECRET is not set");
  expect(message).toContain(`${name} is not applied`);
  expect(message).toContain("9999_later.sql, from a newer Hackdesk");
  expect(message).toContain("LOG_LEVEL has not been uploaded");
  expect(printed()).toContain("MAIL_PROVIDER is not set");
});

test("a dry run builds the Worker with no account", async () => {
  const output = await succeeds(hackdesk(newProject(), ["deploy", "--dry-run"]));
  expect(output).toMatch(/Total Upload/);
  expect(output).toContain("env.DB");
});
