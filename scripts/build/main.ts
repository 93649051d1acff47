import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildAssets } from "./assets.ts";

const root = join(import.meta.dirname, "../..");
const { values } = parseArgs({ options: { assets: { type: "string" } } });

await buildAssets(root, resolve(values.assets ?? join(root, "dist/assets")));
