import type { Manifest } from "../../kernel/manifest.ts";
import { registrationData } from "./personal-data.ts";
import { registrationRefusals } from "./refusals.ts";
import { seatSettings } from "./settings.ts";

export const registrationsManifest = {
  name: "registrations",
  refusals: registrationRefusals,
  settings: seatSettings,
  personalData: registrationData,
} satisfies Manifest;
