import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { deploy } from "../../../src/cli/deploy/deploy.ts";
import { Failure } from "../../../src/cli/failure.ts";
import * as installation from "../../../src/cli/installation.ts";
import { migrationNames, openProject } from "../../../src/cli/project.ts";
import { openRemote, readDeployVars } from "../../../src/cli/remote/account.ts";
import { startCloudflare } from "../cloudflare/server.ts";
import { secretsOf } from "../cloudflare/workers.ts";
import { emptyFolder, newProject } from "../support.ts";

export const WORKERS_DEV = "https://hackdesk.example.workers.dev";
export const DOMAIN = "hack.example.org";

export function editConfig(root, from, to) {
  const path = join(root, "wrangler.toml");
  const [text, edited] = [readFileSync(path, "utf8")].flatMap((old) => [
    old,
    old.replace(from, to),
  ]);
  expect(edited).not.toBe(text);
  writeFileSync(path, edited);
}

export function addDomain(root, host = DOMAIN) {
  const lines = `\n[[routes]]\npattern = "${host}"\ncustom_domain = true\n`;
  appendFileSync(join(root, "wrangler.toml"), lines);
}

/**
 * A project and an account to deploy it to, from this process and with the real wrangler. The
 * Worker is a stub, since bundling the real one would take most of the time.
 */
export async function newDeployment({ deployVars = "", ...facts } = {}) {
  const cloudflare = await startCloudflare(facts);
  for (const [name, value] of Object.entries(cloudflare.env)) vi.stubEnv(name, value);
  const [root, assets] = [newProject(), emptyFolder()];
  writeFileSync(join(assets, "index.html"), "Hello");
  vi.spyOn(installation, "staticAssets").mockReturnValue(assets);
  writeFileSync(join(root, "stub.js"), "export default { fetch() {}, queue() {} };");
  editConfig(root, "src/index.ts", "stub.js");
  writeFileSync(join(root, ".deploy.vars"), deployVars);

  const { account } = cloudflare;
  return Object.assign(cloudflare, {
    root,
    worker: () => account.workers.get("hackdesk"),
    secrets: () => secretsOf(account.workers.get("hackdesk")),
    saved: () => readDeployVars({ root }),
    changes: () => cloudflare.calls.filter((call) => !/^GET|\/query$/.test(call)),
    /** As the command would end. Any error but a `Failure`, which would show a stack, is thrown. */
    async deploy(options = {}) {
      const lines = [];
      const spies = ["log", "warn"].map((level) =>
        vi.spyOn(console, level).mockImplementation((line) => lines.push(line)),
      );
      const failure = await deploy(openRemote(openProject(root)), options).catch((error) => error);
      for (const spy of spies) spy.mockRestore();
      if (failure && !(failure instanceof Failure)) throw failure;
      return { code: failure ? 1 : 0, output: [...lines, failure?.message].join("\n") };
    },
  });
}

/** One of each resource, all bound to a Worker that has its triggers and the saved secrets. */
export function expectDeployed({ account, root, worker, secrets, saved }, publicUrl = WORKERS_DEV) {
  const { databases, namespaces, buckets, queues, workers } = account;
  const counts = [databases, namespaces, buckets, queues].map(({ length }) => length);
  expect([...counts, workers.size]).toEqual([1, 1, 1, 1, 1]);
  const project = openProject(root);
  expect(worker()).toMatchObject({
    bindings: expect.arrayContaining([
      expect.objectContaining({ name: "DB", database_id: databases[0].uuid }),
      expect.objectContaining({ name: "KV", namespace_id: namespaces[0].id }),
      expect.objectContaining({ name: "FILES", bucket_name: buckets[0].name }),
      expect.objectContaining({ name: "JOBS", queue_name: queues[0].queue_name }),
    ]),
    crons: project.config.triggers.crons,
    previews: false,
    observability: { logs: { invocation_logs: false } },
  });
  expect(queues[0].consumers).toMatchObject([{ script: "hackdesk" }]);
  const applied = databases[0].sqlite.prepare("select name from d1_migrations").all();
  expect(applied.map(({ name }) => name)).toEqual(migrationNames(project));
  expect(secrets()).toEqual({ ...saved(), PUBLIC_URL: publicUrl });
  expect(saved()).toMatchObject({ HACKDESK_SECRET: expect.any(String), PUBLIC_URL: publicUrl });
  if (publicUrl === WORKERS_DEV) expect(worker().enabled).toBe(true);
  else expect(account.domains.get(new URL(publicUrl).host)).toBe("hackdesk");
}
