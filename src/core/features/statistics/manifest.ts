import type { Manifest } from "../../kernel/manifest.ts";
import { statisticsData } from "./personal-data.ts";
import { statisticsSettings } from "./settings.ts";
import { statisticsUses } from "./uses.ts";

export const statisticsManifest = {
  name: "statistics",
  settings: statisticsSettings,
  uses: statisticsUses,
  personalData: statisticsData,
} satisfies Manifest;
