import type { Manifest } from "../../kernel/manifest.ts";
import { probeWorker, recordTick } from "./background.ts";

export const healthManifest = {
  name: "health",
  personalData: "none",
  jobs: [probeWorker],
  schedule: { everyMinute: { recordTick } },
} satisfies Manifest;
