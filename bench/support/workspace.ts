import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openProject } from "../../src/cli/project.ts";

export const project = openProject(join(import.meta.dirname, "../.."));

let workspace: string | undefined;

/** A new folder, which is deleted when the process ends. */
export function scratchFolder(name: string): string {
  if (!workspace) {
    const made = mkdtempSync(join(tmpdir(), "hackdesk-bench-"));
    process.on("exit", () => rmSync(made, { recursive: true, force: true }));
    workspace = made;
  }
  return mkdtempSync(join(workspace, `${name}-`));
}

/** Runs `make` once for each key. */
export function madeOnce<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new Map<Key, Made>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Made;
  };
}
