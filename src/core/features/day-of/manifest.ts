import type { Manifest } from "../../kernel/manifest.ts";
import { dayOfRefusals } from "./refusals.ts";
import { authorizeChannelChange, dayOfSettings } from "./settings.ts";

export const dayOfManifest = {
  name: "day-of",
  refusals: dayOfRefusals,
  settings: dayOfSettings,
  personalData: "none",
  authorizeEventChange: authorizeChannelChange,
} satisfies Manifest;
