import type { Manifest } from "../../kernel/manifest.ts";
import { authorizeEarlierErasure, forecastErasure } from "./erasure-time.ts";
import { privacySettings } from "./settings.ts";

export const privacyManifest = {
  name: "privacy",
  settings: privacySettings,
  personalData: "none",
  authorizeEventChange: authorizeEarlierErasure,
  forecastEventChange: forecastErasure,
} satisfies Manifest;
