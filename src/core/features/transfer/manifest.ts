import type { Manifest } from "../../kernel/manifest.ts";
import { forgetOldImports, importData } from "./keeping.ts";
import { importRefusals } from "./refusals.ts";

export const transferManifest = {
  name: "transfer",
  refusals: importRefusals,
  personalData: importData,
  schedule: { hourly: { forgetOldImports } },
} satisfies Manifest;
