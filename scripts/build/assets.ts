import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** Each browser program, by the name that it is served under in `/assets`. */
const PROGRAMS = {
  console: "src/console/main.tsx",
  docs: "src/assets/docs.ts",
};

/** Fills the Worker's assets folder. A path with no file in it goes on to the Worker. */
export async function buildAssets(root: string, folder: string): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  cpSync(join(root, "src/assets/public"), folder, { recursive: true });
  cpSync(
    join(root, "node_modules/@scalar/api-reference/dist/browser/standalone.js"),
    join(folder, "assets/scalar.js"),
  );
  await build({
    absWorkingDir: root,
    entryPoints: PROGRAMS,
    outdir: join(folder, "assets"),
    bundle: true,
    minify: true,
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    target: "es2022",
  });
}
