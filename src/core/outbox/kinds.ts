import type { MailOrder } from "../mail/send.ts";
import type { ListSyncOrder } from "../mailing-lists/queue.ts";
import type { RegistrationChanged } from "../registrations/listeners.ts";
import type { WebhookOrder } from "../webhooks/topics.ts";
import type { jobs } from "./tables.ts";

/** Each kind of job with its payload. `src/jobs/handlers.ts` says who does the work. */
export interface JobPayloads {
  "discord.sync": { linkId: string; force?: boolean };
  "file.delete": { key: string };
  "mail.send": MailOrder;
  "mailing-list.sync": ListSyncOrder;
  "registration.changed": RegistrationChanged;
  "waitlist.refill": Record<string, never>;
  "webhook.deliver": WebhookOrder;
}

export type JobKind = keyof JobPayloads;

export type Job<Kind extends JobKind = JobKind> = Omit<typeof jobs.$inferSelect, "payload"> & {
  payload: JobPayloads[Kind];
};
