import type { Manifest } from "../../kernel/manifest.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { LIST_SYNC_JOB } from "../../model/notify/mailing-lists.ts";
import { reconcileMailingLists, syncChangedPeople, syncMailingLists } from "./jobs.ts";
import { mailingListData } from "./personal-data.ts";
import { mailingListRefusals } from "./refusals.ts";
import { mailingListUses } from "./uses.ts";

export const mailingListsManifest = {
  name: "mailing-lists",
  refusals: mailingListRefusals,
  uses: mailingListUses,
  personalData: mailingListData,
  onRegistrationChange: syncChangedPeople,
  jobs: [jobWorker(LIST_SYNC_JOB, syncMailingLists, { costly: true })],
  schedule: { hourly: { reconcileMailingLists } },
} satisfies Manifest;
