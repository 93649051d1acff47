import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { freePort } from "../support/free-port.ts";

export { freePort };

export const ROOT = join(import.meta.dirname, "../..");
export const HACKDESK = [process.execPath, join(ROOT, "src/cli/main.ts")];

const folders = [];
const children = [];

afterAll(async () => {
  for (const { child } of children) child.kill();
  await Promise.all(children.map(({ ended }) => ended));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function emptyFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "hackdesk-test-")));
  return folders.at(-1);
}

/** A folder with this clone's configuration and code, and none of its developer's settings. */
export function newProject() {
  const folder = emptyFolder();
  for (const name of ["wrangler.toml", "migrations"]) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(ROOT, "src"), join(folder, "src"));
  return folder;
}

export function launch([program, ...args], cwd, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, HACKDESK_STATE: "", ...env } });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  const ended = once(child, "close").then(([code]) => ({ code, output }));
  const printed = (text) =>
    new Promise((resolve, reject) => {
      const look = () => output.includes(text) && resolve(output);
      child.stdout.on("data", look);
      look();
      ended.then(() => reject(new Error(`It ended without printing "${text}":\n${output}`)));
    });
  children.push({ child, ended });
  return { child, ended, printed };
}

export const hackdesk = (cwd, args, env) => launch([...HACKDESK, ...args], cwd, env).ended;

export async function succeeds(pending) {
  const { code, output } = await pending;
  if (code !== 0) throw new Error(`Exit code ${code}:\n${output}`);
  return output;
}

/** Starts local mode and waits for its welcome. `stop` waits until its children have gone too. */
export async function serve(cwd, env = {}, command = [...HACKDESK, "start"]) {
  const PORT = await freePort();
  const { child, ended, printed } = launch(command, cwd, { PORT, ...env });
  const output = await printed("Ctrl+C");
  return { url: `http://127.0.0.1:${PORT}`, PORT, output, stop: () => child.kill() && ended };
}
