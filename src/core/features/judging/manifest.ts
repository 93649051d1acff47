import type { Manifest } from "../../kernel/manifest.ts";
import { judgingData } from "./personal-data.ts";
import { judgingRefusals } from "./refusals.ts";
import { judgingSettings } from "./settings.ts";

export const judgingManifest = {
  name: "judging",
  refusals: judgingRefusals,
  settings: judgingSettings,
  personalData: judgingData,
} satisfies Manifest;
