import type { Manifest } from "../../kernel/manifest.ts";
import { statisticsSettings } from "./settings.ts";
import { statisticsUses } from "./uses.ts";

export const statisticsManifest = {
  name: "statistics",
  settings: statisticsSettings,
  uses: statisticsUses,
  personalData: "none",
} satisfies Manifest;
