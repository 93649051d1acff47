// These install from the npm registry, so they have a script of their own: `npm run test:install`.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { emptyFolder, launch, ROOT, serve, succeeds } from "./support.ts";

/** A user's shell: the machine's own Node, not the one that this clone installed. */
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

const run = (cwd, ...command) => succeeds(launch(command, cwd, { PATH }).ended);

const install = (project, source) =>
  run(project, "npm", "install", "--prefix", ".", "--prefer-offline", "--no-audit", source);

/** Run by its path, it starts on the machine's Node and must find ours. */
const doctor = (project) =>
  launch(["node_modules/.bin/hackdesk", "doctor"], project, { PATH }).ended;

async function tarball() {
  const folder = emptyFolder();
  await run(ROOT, "npm", "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

/** The same package under a later version, with one more migration. */
async function nextVersionOf(packed) {
  const folder = emptyFolder();
  await run(folder, "tar", "-xzf", packed);
  const manifest = join(folder, "package/package.json");
  const next = { ...JSON.parse(readFileSync(manifest, "utf8")), version: "99.0.0" };
  writeFileSync(manifest, JSON.stringify(next));
  const migration = "update events set name = name || ', upgraded';";
  writeFileSync(join(folder, "package/migrations/9999_next.sql"), migration);
  await run(folder, "tar", "-czf", "next.tgz", "package");
  return join(folder, "next.tgz");
}

const USES_THE_SDK = `
import { createClient } from "hackdesk/sdk";
const event = await createClient({ baseUrl: "URL" }).getEvent({ event: "current" });
// @ts-expect-error A slug is no number.
const slug: number = event.slug;
console.log(slug);`;

const currentEvent = async ({ url }) => (await fetch(`${url}/api/v1/events/current`)).json();

/** Makes a project from the package, tries it as a new user would, and gives its demo event. */
async function tryOut(project, source) {
  await install(project, source);
  await run(project, "npx", "--no", "hackdesk", "init");

  const server = await serve(project, { PATH }, ["npm", "start"]);
  expect(await (await fetch(server.url)).text()).toContain("/assets/console.js");
  for (const path of ["/assets/console.js", "/docs"]) {
    expect((await fetch(server.url + path, { method: "HEAD" })).status).toBe(200);
  }
  writeFileSync(join(project, "use.mts"), USES_THE_SDK.replace("URL", server.url));
  const tsc = [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")];
  await run(project, ...tsc, "--strict", "--module", "nodenext", "use.mts");
  expect(await run(project, "node", "use.mjs")).toBe("demo\n");
  const event = await currentEvent(server);
  await server.stop();

  expect(await succeeds(doctor(project))).toContain("Nothing is wrong");
  expect(await run(project, "npm", "run", "deploy", "--", "--dry-run")).toContain("Total Upload");
  return event;
}

test("from a tarball, it makes a project that runs, would deploy and upgrades", async () => {
  const [project, packed] = [emptyFolder(), await tarball()];
  const { id, name } = await tryOut(project, packed);

  await install(project, await nextVersionOf(packed));
  expect((await doctor(project)).output).toContain("9999_next.sql is not applied");
  const server = await serve(project, { PATH }, ["npm", "start"]);
  expect(await currentEvent(server)).toMatchObject({ id, name: `${name}, upgraded` });
  await server.stop();
});

test("from a git URL, it makes a project that runs and would deploy", async () => {
  await tryOut(emptyFolder(), `git+${pathToFileURL(ROOT)}`);
});
