import type { Manifest } from "../../kernel/manifest.ts";
import { applyBudgetStep, forecastBudget } from "./budget.ts";
import { forgetOldDistances } from "./distances.ts";
import { travelData } from "./personal-data.ts";
import { travelRefusals } from "./refusals.ts";
import { travelSettings } from "./settings.ts";
import { travelUses } from "./uses.ts";

export const travelManifest = {
  name: "travel",
  refusals: travelRefusals,
  settings: travelSettings,
  uses: travelUses,
  personalData: travelData,
  eventChangeStep: applyBudgetStep,
  schedule: { hourly: { forgetOldDistances } },
  forecastEventChange: forecastBudget,
} satisfies Manifest;
