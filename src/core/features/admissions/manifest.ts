import type { Manifest } from "../../kernel/manifest.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { REFILL_JOB } from "../../model/registrations/seat-changes.ts";
import { adjustSeatsStep } from "./event-change.ts";
import { forecastAdmissions } from "./forecast.ts";
import { expireAndRefill, refillWaitlists } from "./refill.ts";
import { admissionRefusals } from "./refusals.ts";
import { admissionSettings } from "./settings.ts";

export const admissionsManifest = {
  name: "admissions",
  refusals: admissionRefusals,
  settings: admissionSettings,
  personalData: "none",
  eventChangeStep: adjustSeatsStep,
  jobs: [jobWorker(REFILL_JOB, refillWaitlists, { costly: true })],
  schedule: { everyMinute: { expireAndRefill } },
  forecastEventChange: forecastAdmissions,
} satisfies Manifest;
