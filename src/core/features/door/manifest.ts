import type { Manifest } from "../../kernel/manifest.ts";
import { doorData } from "./personal-data.ts";
import { doorRefusals } from "./refusals.ts";

export const doorManifest = {
  name: "door",
  refusals: doorRefusals,
  personalData: doorData,
} satisfies Manifest;
