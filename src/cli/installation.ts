import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A clone runs its TypeScript as it is. An installed package runs what `prepare` built. */
const isClone = import.meta.filename.endsWith(".ts");

export const MANIFEST_PATH = createRequire(import.meta.url).resolve("hackdesk/package.json");

export const PACKAGE_ROOT = dirname(MANIFEST_PATH);

const entry = (source: string, built: string): string =>
  join(PACKAGE_ROOT, isClone ? source : built);

export const LOCAL_WORKER = entry("src/local/index.ts", "dist/worker/local.js");
export const SEED_WORKER = entry("src/local/demo/worker.ts", "dist/worker/seed.js");

/** The folder of static assets. A clone builds them afresh, into `scratch`. */
export function staticAssets(scratch: string): string {
  if (!isClone) return join(PACKAGE_ROOT, "dist/assets");
  const script = join(PACKAGE_ROOT, "scripts/build/main.ts");
  execFileSync(process.execPath, [script, "--assets", scratch], { stdio: "inherit" });
  return scratch;
}
