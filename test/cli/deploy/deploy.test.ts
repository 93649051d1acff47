import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { examineRemote } from "../../../src/cli/doctor/doctor.ts";
import { setInEnvFile } from "../../../src/cli/env-file.ts";
import { openProject } from "../../../src/cli/project.ts";
import { openRemote } from "../../../src/cli/remote/account.ts";
import { newDatabase } from "../cloudflare/databases.ts";
import { refusal } from "../cloudflare/replies.ts";
import { newId } from "../cloudflare/stores.ts";
import { newWorker } from "../cloudflare/uploads.ts";
import { setSecret } from "../cloudflare/workers.ts";
import { succeeds } from "../support.ts";
import {
  addDomain,
  DOMAIN,
  editConfig,
  expectDeployed,
  newDeployment,
  WORKERS_DEV,
} from "./support.ts";

const AN_ADMIN = `
  insert into accounts (id, email, created_at) values ('1', 'admin@example.com', 0);
  insert into role_bindings (id, account_id, role, created_at) values ('1', '1', 'admin', 0)`;

async function refused(pending) {
  const { code, output } = await pending;
  expect(code, output).toBe(1);
  return output;
}

test("a first deploy migrates before the code goes up, and a later one keeps the secret", async () => {
  using site = await newDeployment();
  const output = await succeeds(site.deploy());
  expectDeployed(site);
  const { calls } = site;
  expect(calls.lastIndexOf("POST /d1/database/ID/query")).toBeLessThan(
    calls.indexOf("PUT /workers/scripts/hackdesk"),
  );
  const first = site.secrets();
  expect(output).toContain(`${WORKERS_DEV}/links/setup#token=${first.SETUP_TOKEN}`);
  expect(output).not.toContain(first.HACKDESK_SECRET);
  expect(output).not.toMatch(/WARNING|out of date/);
  expect(readdirSync(site.root).filter((name) => name.endsWith(".json"))).toEqual([]);

  // As from a second machine, whose file has another secret and no address.
  site.account.databases[0].sqlite.exec(AN_ADMIN);
  writeFileSync(join(site.root, ".deploy.vars"), `HACKDESK_SECRET=${"x".repeat(40)}`);
  editConfig(site.root, "[limits]", "[env.spare]\n[limits]");
  const later = await succeeds(site.deploy({ location: "oc" }));
  expect(site.secrets()).toEqual(first);
  expect(later).toContain(`Deployed. ${WORKERS_DEV}`);
  expect(later).not.toContain("/links/setup");
  expect(later).toContain("--location does not move it");
  expect(later).toMatch(/WARNING[\s\S]*Multiple environments/);

  // The Worker is deleted in the dashboard, and its secret with it.
  site.account.workers.clear();
  site.account.queues[0].consumers.pop();
  writeFileSync(join(site.root, ".deploy.vars"), "");
  expect(await succeeds(site.deploy())).toContain("this deploy makes a new one");
  expectDeployed(site);
});

test("an account that is not ready is told so, and the deploy finishes once it is", async () => {
  using site = await newDeployment({ subdomain: undefined, hasR2: false, isPaid: false });
  expect(await refused(site.deploy())).toContain("has no workers.dev subdomain yet");
  site.account.subdomain = "example";
  expect(await refused(site.deploy())).toContain("R2 is off");
  expect(site.changes()).toEqual([]);
  site.account.hasR2 = true;
  expect(await refused(site.deploy())).toContain("on the Workers Free plan");
  const made = site.saved();
  site.account.isPaid = true;

  // The failed deploy has made the database, so it is too late to choose its place.
  editConfig(site.root, /^database_name/m, 'jurisdiction = "eu"\n$&');
  expect(await refused(site.deploy({ replace: true }))).toContain(
    'not made in the jurisdiction "eu"',
  );
  editConfig(site.root, 'jurisdiction = "eu"\n', "");
  expect(await succeeds(site.deploy({ location: "weur" }))).toContain("does not move it");
  expectDeployed(site);
  expect(site.secrets()).toMatchObject(made);
});

test("it chooses a place, outlasts passing errors, and finds the namespace that 0.1.0 left", async () => {
  const titles = [...Array(150).keys(), "hackdesk-kv"].map(String);
  const namespaces = titles.map((title) => ({ id: newId(), title }));
  using site = await newDeployment({ namespaces });
  editConfig(site.root, /^(database|bucket)_name/gm, 'jurisdiction = "eu"\n$&');
  const seen = new Set();
  site.intercept = async (call, answer) => {
    const reply = await answer();
    const isOurs = /^(POST \/(d1\/database|r2\/buckets)|GET \/workers\/subdomain)$/.test(call);
    if (!isOurs || seen.has(call)) return reply;
    seen.add(call);
    return refusal(503, 10013, "Service unavailable");
  };
  await succeeds(site.deploy({ location: "weur" }));
  expect(seen.size).toBe(3);
  expect(namespaces.splice(0, 150).length + namespaces.length).toBe(151);
  expectDeployed(site);
  expect(site.account).toMatchObject({
    databases: [{ primary_location_hint: "weur", jurisdiction: "eu" }],
    buckets: [{ locationHint: "weur", jurisdiction: "eu" }],
  });
  await succeeds(site.deploy());
});

test("triggers that D1 cuts in two go up as a file", async () => {
  using site = await newDeployment({ cutsTriggers: true });
  expect(await succeeds(site.deploy())).toContain("could not split 0001_triggers.sql");
  expectDeployed(site);
  const triggers = "select name from sqlite_master where name = 'seat_freed_on_delete'";
  expect(site.account.databases[0].sqlite.prepare(triggers).all()).toHaveLength(1);
});

test.each([
  ["a wrong setting", { deployVars: "PUBLIC_URL=nowhere" }, "PUBLIC_URL is wrong"],
  ["an unknown place", { location: "europe" }, "--location takes one of wnam,"],
  ["a missing cron", { edit: [', "17 * * * *"', ""] }, 'lacks the cron "17 * * * *"'],
  ...[`https://${DOMAIN}`, `${DOMAIN}/*`, "*.example.org"].map((host) => [
    `the domain ${host}`,
    { edit: [/$/, `[[routes]]\npattern = "${host}"\ncustom_domain = true\n`] },
    "must be only a host name",
  ]),
  [
    "a line added below a domain",
    { edit: [/$/, `[[routes]]\npattern = "${DOMAIN}"\ncustom_domain = true\nworkers_dev = false`] },
    "workers_dev does not belong under [[routes]]",
  ],
  [
    "a setting given twice",
    { deployVars: "LOG_LEVEL=warn", edit: ["[limits]", '[vars]\nLOG_LEVEL = "info"\n$&'] },
    "LOG_LEVEL is in both",
  ],
])("%s stops a deploy before anything changes", async (_, given, message) => {
  const { deployVars, edit, location } = given;
  using site = await newDeployment({ deployVars });
  if (edit) editConfig(site.root, ...edit);
  expect(await refused(site.deploy({ location }))).toContain(message);
  expect(site.changes()).toEqual([]);
});

test("another project's Worker and database are taken only when asked", async () => {
  using site = await newDeployment();
  newWorker(site.account, "hackdesk", { script: "theirs" });
  newDatabase(site.account, { name: "hackdesk" }).sqlite.exec("create table recipes (name)");
  const output = await refused(site.deploy());
  expect(output).toContain("a Worker named hackdesk that is not Hackdesk");
  expect(output).toContain("tables that Hackdesk did not make");
  expect([site.changes(), site.worker().script]).toEqual([[], "theirs"]);
  await succeeds(site.deploy({ replace: true }));
  expectDeployed(site);

  editConfig(site.root, 'database_name = "hackdesk"', 'database_name = "hackdesk-2"');
  expect(await refused(site.deploy())).toContain("in another database than hackdesk-2");
  expect(site.account.databases).toHaveLength(1);
  editConfig(site.root, '"hackdesk-2"', '"hackdesk"');

  for (const lines of [
    'bucket_name = "other"',
    'bucket_name = "hackdesk-files"\njurisdiction = "eu"',
  ]) {
    editConfig(site.root, /^bucket_name = .*/m, lines);
    expect(await refused(site.deploy())).toContain("files are in the bucket hackdesk-files");
  }
  expect(site.account.buckets).toHaveLength(1);
});

test("deploy and doctor name a restore that was cut short, and leave it be", async () => {
  using site = await newDeployment();
  newWorker(site.account, "hackdesk", { script: "ours" });
  const { sqlite } = newDatabase(site.account, { name: "hackdesk" });
  sqlite.exec("create table restoring_0123456789ab_accounts (id)");
  const message = "A restore into the deployment was cut short";
  expect(await refused(site.deploy({ replace: true }))).toContain(message);
  await expect(examineRemote(openRemote(openProject(site.root)))).rejects.toThrow(message);
  expect(site.changes()).toEqual([]);
});

test("a variable set in the dashboard is overwritten only when asked", async () => {
  using site = await newDeployment();
  await succeeds(site.deploy());
  // A secret set there is kept, and so is no conflict.
  setSecret(
    Object.assign(site.worker(), { source: "dash" }),
    "ALLOWED_ORIGINS",
    "https://site.test",
  );
  await succeeds(site.deploy());
  expect(site.secrets().ALLOWED_ORIGINS).toBe("https://site.test");

  const variable = { name: "LOG_LEVEL", type: "plain_text", text: "warn" };
  Object.assign(site.worker(), { source: "dash" }).bindings.push(variable);
  expect(await refused(site.deploy())).toMatch(/changed outside this project, and its LOG_LEVEL/);
  expect(site.worker().bindings).toContain(variable);
  expect(await succeeds(site.deploy({ replace: true }))).toContain("changed or removed: LOG_LEVEL");
  expect(site.worker().bindings).not.toContainEqual(variable);
});

test("a custom domain moves PUBLIC_URL once it is attached, and is never taken unasked", async () => {
  using site = await newDeployment({ deployVars: "# Ours\nLOG_LEVEL=warn" });
  const { account, root } = site;
  await succeeds(site.deploy());
  addDomain(root);
  account.dnsRecords.add(DOMAIN);
  expect(await refused(site.deploy())).toContain("has a DNS record already, and keeps it");
  expect(account.dnsRecords.delete(DOMAIN)).toBe(true);
  account.domains.set(DOMAIN, "website");
  expect(await refused(site.deploy())).toContain("Another Worker has that domain");
  expect(account.domains.get(DOMAIN)).toBe("website");
  expectDeployed(site);

  const output = await succeeds(site.deploy({ replace: true }));
  expect(output).toContain(`moved from ${WORKERS_DEV} to https://${DOMAIN}`);
  expectDeployed(site, `https://${DOMAIN}`);
  expect(site.worker().enabled, "links that were mailed before still work").toBe(true);

  editConfig(root, `\npattern = "${DOMAIN}"`, '\npattern = "apply.example.org"');
  expect(await succeeds(site.deploy())).toContain(`${DOMAIN} no longer leads here`);
  expectDeployed(site, "https://apply.example.org");
  expect(site.secrets().LOG_LEVEL).toBe("warn");

  // Back to workers.dev, as the manual says.
  editConfig(root, /^\[\[routes\]\][\s\S]*/m, "");
  setInEnvFile(join(root, ".deploy.vars"), { PUBLIC_URL: WORKERS_DEV });
  await succeeds(site.deploy());
  expectDeployed(site);
  expect(account.domains.get("apply.example.org")).toBe("hackdesk");
});

test("a first deploy to a custom domain needs no subdomain", async () => {
  using site = await newDeployment({ subdomain: undefined });
  addDomain(site.root);
  expect(await succeeds(site.deploy())).toContain(`https://${DOMAIN}/links/setup#token=`);
  expectDeployed(site, `https://${DOMAIN}`);
  expect(site.worker().enabled).toBe(false);
});

test("a first domain that is refused, and then given up, is not left as PUBLIC_URL", async () => {
  using site = await newDeployment({ dnsRecords: new Set([DOMAIN]) });
  addDomain(site.root);
  await refused(site.deploy());
  editConfig(site.root, /^\[\[routes\]\][\s\S]*/m, "");
  await succeeds(site.deploy());
  expectDeployed(site);
});
