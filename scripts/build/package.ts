import { execSync } from "node:child_process";
import { join } from "node:path";
import { build } from "esbuild";

/** Entry points by the folder of `dist` that they go to. Those of one folder share their chunks. */
const BUNDLES = {
  worker: { index: "src/index.ts", local: "src/local/index.ts", seed: "src/local/demo/worker.ts" },
  cli: { main: "src/cli/main.ts" },
  sdk: { index: "src/sdk/index.ts" },
};

/** Node strips no types under `node_modules`, so the package ships JavaScript. */
export async function buildPackage(root: string): Promise<void> {
  for (const [folder, entryPoints] of Object.entries(BUNDLES)) {
    await build({
      absWorkingDir: root,
      entryPoints,
      outdir: join("dist", folder),
      bundle: true,
      splitting: true,
      packages: "external",
      platform: "neutral",
      target: "es2022",
      // Node refuses a library's JSON file without `with { type: "json" }`, which es2022 would drop.
      supported: { "import-attributes": true },
    });
  }
  execSync("tsc --project src/sdk", { cwd: root, stdio: "inherit" });
}
