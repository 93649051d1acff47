import type { Manifest } from "../../kernel/manifest.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { DELETE_FILE_JOB, deleteObjects } from "./discard.ts";
import { sweepOrphans } from "./orphans.ts";
import { fileData } from "./personal-data.ts";
import { fileRefusals } from "./refusals.ts";

export const filesManifest = {
  name: "files",
  refusals: fileRefusals,
  personalData: fileData,
  jobs: [jobWorker(DELETE_FILE_JOB, deleteObjects)],
  schedule: { hourly: { sweepOrphans } },
} satisfies Manifest;
