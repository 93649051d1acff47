import type { Manifest } from "../../kernel/manifest.ts";
import { forecastApplying } from "./forecast.ts";
import { applyingRefusals } from "./refusals.ts";
import { applyingSettings } from "./settings.ts";

export const applyingManifest = {
  name: "applying",
  refusals: applyingRefusals,
  settings: applyingSettings,
  personalData: "none",
  forecastEventChange: forecastApplying,
} satisfies Manifest;
