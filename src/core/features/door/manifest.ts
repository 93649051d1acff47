import type { Manifest } from "../../kernel/manifest.ts";
import { doorData } from "./personal-data.ts";
import { doorRefusals } from "./refusals.ts";
import { doorUses } from "./uses.ts";

export const doorManifest = {
  name: "door",
  refusals: doorRefusals,
  uses: doorUses,
  personalData: doorData,
} satisfies Manifest;
