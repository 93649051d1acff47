import type { Manifest } from "../../kernel/manifest.ts";
import { statisticsSettings } from "./settings.ts";

export const statisticsManifest = {
  name: "statistics",
  settings: statisticsSettings,
  personalData: "none",
} satisfies Manifest;
