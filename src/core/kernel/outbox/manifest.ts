import type { Manifest } from "../manifest.ts";
import { forgetDoneJobs } from "./clean-up.ts";
import { outboxData } from "./personal-data.ts";
import { outboxRefusals } from "./refusals.ts";

export const outboxManifest = {
  name: "outbox",
  refusals: outboxRefusals,
  personalData: outboxData,
  schedule: { hourly: { forgetDoneJobs } },
} satisfies Manifest;
