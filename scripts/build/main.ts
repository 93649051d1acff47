// Builds the package into `dist`, or with `--assets FOLDER` only the static assets.
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildAssets } from "./assets.ts";
import { buildPackage } from "./package.ts";

const root = join(import.meta.dirname, "../..");
const { values } = parseArgs({ options: { assets: { type: "string" } } });

if (values.assets) {
  await buildAssets(root, resolve(values.assets));
} else {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  await buildAssets(root, join(root, "dist/assets"));
  await buildPackage(root);
}
