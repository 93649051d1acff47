import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** Each browser program, by the name that it is served under in `/assets`. */
const PROGRAMS = {
  console: "src/console/main.tsx",
  docs: "src/assets/docs.ts",
};

/** The service worker names the console's files and their hash, so it changes when they do. */
async function buildServiceWorker(root: string, folder: string): Promise<void> {
  const chunks = readdirSync(join(folder, "assets/chunks")).map((name) => `/assets/chunks/${name}`);
  const files = ["/icon.svg", "/assets/console.css", "/assets/console.js", ...chunks];
  const hash = createHash("sha256");
  for (const file of ["index.html", ...files]) hash.update(readFileSync(join(folder, file)));
  await build({
    absWorkingDir: root,
    entryPoints: ["src/console/service-worker/main.ts"],
    outfile: join(folder, "service-worker.js"),
    bundle: true,
    minify: true,
    target: "es2022",
    define: {
      FILES: JSON.stringify(files),
      VERSION: JSON.stringify(hash.digest("hex").slice(0, 16)),
    },
  });
}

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
  await buildServiceWorker(root, folder);
}
