import type { Manifest } from "../../kernel/manifest.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { WEBHOOK_JOB } from "../../model/notify/webhooks.ts";
import { announceRegistrationChanges } from "./changes.ts";
import { deliverWebhooks } from "./deliver.ts";
import { webhookData } from "./personal-data.ts";
import { webhookRefusals } from "./refusals.ts";

export const webhooksManifest = {
  name: "webhooks",
  refusals: webhookRefusals,
  personalData: webhookData,
  onRegistrationChange: announceRegistrationChanges,
  // About three days, so that a receiver may be down for a weekend.
  jobs: [jobWorker(WEBHOOK_JOB, deliverWebhooks, { attempts: 24, jitter: 0.2 })],
} satisfies Manifest;
