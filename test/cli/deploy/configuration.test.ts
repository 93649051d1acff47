import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { missingLines } from "../../../src/cli/configuration-check.ts";
import { planAddresses } from "../../../src/cli/deploy/addresses.ts";
import { setInEnvFile } from "../../../src/cli/env-file.ts";
import { init } from "../../../src/cli/init.ts";
import { openProject } from "../../../src/cli/project.ts";
import { emptyFolder, newProject } from "../support.ts";
import { editConfig, WORKERS_DEV } from "./support.ts";

test("a new project lacks nothing, and one that 0.1.0 made is told each line", () => {
  const root = emptyFolder();
  vi.spyOn(console, "log").mockImplementation(() => {});
  init(root, "spring");
  mkdirSync(join(root, "node_modules/hackdesk/migrations"), { recursive: true });
  expect(missingLines(openProject(root))).toEqual([]);

  editConfig(root, /^(preview_\w+|invocation_logs) = .*$|^\[observability\.logs\]$/gm, "");
  editConfig(root, '["global_fetch_strictly_public"]', '["nodejs_compat"]');
  expect(missingLines(openProject(root))).toEqual(
    [
      "Add preview_urls = false",
      "invocation_logs = false",
      'Add "global_fetch_strictly_public"',
      'Take "nodejs_compat" out',
      'Add preview_bucket_name = "hackdesk-files"',
    ].map((line) => expect.stringContaining(line)),
  );
});

const project = openProject(newProject());
const domain = (pattern) => ({ pattern, custom_domain: true });
const [A, B] = ["https://a.example.org", "https://b.example.org"];
const BOTH = [domain("a.example.org"), domain("b.example.org")];

function plan({ saved, worker, ...config }) {
  writeFileSync(join(project.root, ".deploy.vars"), saved ? `PUBLIC_URL=${saved}` : "");
  const deployed = { secrets: ["PUBLIC_URL"], domains: [], isOnWorkersDev: true, ...worker };
  return planAddresses(
    { ...project, config: { ...project.config, ...config } },
    deployed,
    WORKERS_DEV,
  );
}

test.each([
  ["the first of several domains", { routes: BOTH, saved: WORKERS_DEV }, A, true],
  ["the domain that was chosen", { routes: BOTH, saved: `${B}/` }, B, true],
  ["a lone `route`, in any case", { route: domain("A.Example.org") }, A, true],
  ["a domain from the dashboard", { saved: A, worker: { domains: ["a.example.org"] } }, A, true],
  ["a route's host", { routes: ["*.example.org/*"], saved: A }, A, true],
  [
    "workers.dev beside a new route",
    { routes: ["x.test/*"], saved: WORKERS_DEV },
    WORKERS_DEV,
    true,
  ],
  ["a proxy's address", { saved: A }, A, false],
  ["what [vars] fixes", { routes: [BOTH[0]], vars: { PUBLIC_URL: B } }, B, false],
  ["ours, for another account's", { saved: "https://x.y.workers.dev" }, WORKERS_DEV, true],
  ["left alone where only the Worker knows it", {}, undefined, true],
])("PUBLIC_URL is %s", (_, given, publicUrl, isServed) => {
  expect(plan(given)).toMatchObject({ publicUrl, isServed });
});

test("the address in use is not turned off, and a Worker needs one", () => {
  expect(() => plan({ workers_dev: false, saved: WORKERS_DEV })).toThrow("leave workers.dev off");
  expect(() => plan({ workers_dev: false, worker: { secrets: [] } })).toThrow("Set PUBLIC_URL");
});

test.each([
  ["", "URL=new\n"],
  ["A=1", "A=1\nURL=new\n"],
  ['# URL=x\r\nexport URL = "old"\r\nOLD_URL=1\r\n', "# URL=x\r\nURL=new\r\nOLD_URL=1\r\n"],
  ["URL=\nURL=old\n", "URL=new\nURL=new\n"],
  ["URL=new # ours\n", "URL=new # ours\n"],
  ["\ufeffURL=old\rA=é\r", "URL=new\nA=é\n"],
  [Buffer.from("\ufeffURL=old\r\nA=é\r\n", "utf16le"), "URL=new\r\nA=é\r\n"],
  [Buffer.from("A=é\n", "latin1"), "A=é\nURL=new\n"],
])("saving a setting into file %# changes only its line", (before, after) => {
  const path = join(emptyFolder(), ".deploy.vars");
  writeFileSync(path, before);
  setInEnvFile(path, { URL: "new" });
  expect(readFileSync(path, "utf8")).toBe(after);
});
