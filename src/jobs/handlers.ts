import { refillWaitlists } from "../core/admissions/refill.ts";
import { deliverMail } from "../core/mail/deliver.ts";
import type { JobHandlers } from "../core/outbox/run.ts";

export const JOB_HANDLERS: JobHandlers = {
  mail: deliverMail,
  "waitlist.refill": refillWaitlists,
};
