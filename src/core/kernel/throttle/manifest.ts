import type { Manifest } from "../manifest.ts";
import { forgetLapsedThrottles } from "./throttle.ts";

export const throttleManifest = {
  name: "throttle",
  personalData: "none",
  schedule: { hourly: { forgetLapsedThrottles } },
} satisfies Manifest;
