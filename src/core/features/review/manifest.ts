import type { Manifest } from "../../kernel/manifest.ts";
import { forecastRanks } from "./forecast.ts";
import { reviewData } from "./personal-data.ts";
import { reviewRefusals } from "./refusals.ts";
import { reviewSettings } from "./settings.ts";

export const reviewManifest = {
  name: "review",
  refusals: reviewRefusals,
  settings: reviewSettings,
  personalData: reviewData,
  forecastEventChange: forecastRanks,
} satisfies Manifest;
