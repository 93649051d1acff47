// These install from the npm registry, so they have a script of their own: `npm run test:install`.
import { readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { emptyFolder, launch, ROOT, serve, succeeds } from "./support.ts";

/** A user's shell: the machine's own Node, not the one that this clone installed. */
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

const run = (cwd, ...command) => succeeds(launch(command, cwd, { PATH }).ended);

async function tarball() {
  const folder = emptyFolder();
  await run(ROOT, "npm", "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

const USES_THE_SDK = `
import { createClient } from "hackdesk/sdk";
const event = await createClient({ baseUrl: "URL" }).getEvent({ event: "current" });
// @ts-expect-error A slug is no number.
const slug: number = event.slug;
console.log(slug);`;

test.each([
  ["a tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s, it makes a project that runs and would deploy", async (_, source) => {
  const project = emptyFolder();
  await run(project, "npm", "install", "--prefix", ".", "--prefer-offline", await source());
  await run(project, "npx", "--no", "hackdesk", "init");

  const server = await serve(project, { PATH }, ["npm", "start"]);
  expect((await fetch(`${server.url}/docs`, { method: "HEAD" })).status).toBe(200);
  writeFileSync(join(project, "use.mts"), USES_THE_SDK.replace("URL", server.url));
  expect(await run(project, process.execPath, "use.mts")).toBe("demo\n");
  await server.stop();

  const tsc = [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")];
  await run(project, ...tsc, "--noEmit", "--strict", "--module", "nodenext", "use.mts");
  // Run by its path, it starts on the machine's Node and must find ours.
  expect(await run(project, "node_modules/.bin/hackdesk", "doctor")).toContain("Nothing is wrong");
  expect(await run(project, "npm", "run", "deploy", "--", "--dry-run")).toContain("Total Upload");
});
