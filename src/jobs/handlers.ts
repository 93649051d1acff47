import { refillWaitlists } from "../core/admissions/refill.ts";
import { syncDiscord } from "../core/discord/sync.ts";
import { syncChangedMembers } from "../core/discord/triggers.ts";
import { deleteObjects } from "../core/files/discard.ts";
import { deliverMail } from "../core/mail/deliver.ts";
import { syncChangedPeople, syncMailingLists } from "../core/mailing-lists/jobs.ts";
import type { JobHandlers } from "../core/outbox/run.ts";
import { tellListeners } from "../core/registrations/listeners.ts";
import { announceRegistrationChanges } from "../core/webhooks/announce.ts";
import { deliverWebhooks } from "../core/webhooks/deliver.ts";

export const JOB_HANDLERS: JobHandlers = {
  "discord.sync": syncDiscord,
  "file.delete": deleteObjects,
  "mail.send": deliverMail,
  "registration.changed": tellListeners({
    discord: syncChangedMembers,
    "mailing-lists": syncChangedPeople,
    webhooks: announceRegistrationChanges,
  }),
  "mailing-list.sync": syncMailingLists,
  "waitlist.refill": refillWaitlists,
  "webhook.deliver": deliverWebhooks,
};
