import type { Manifest } from "../../kernel/manifest.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { MAIL_JOB } from "../../model/notify/mail.ts";
import { deliverMail } from "./deliver.ts";
import { forgetOldSends } from "./deliveries.ts";
import { mailData } from "./personal-data.ts";
import { mailRefusals } from "./refusals.ts";
import { sendReminders } from "./reminders.ts";
import { mailSettings } from "./settings.ts";
import { mailUses } from "./uses.ts";

export const mailManifest = {
  name: "mail",
  refusals: mailRefusals,
  settings: mailSettings,
  uses: mailUses,
  personalData: mailData,
  jobs: [jobWorker(MAIL_JOB, deliverMail, { urgent: true })],
  schedule: { hourly: { sendReminders, forgetOldSends } },
} satisfies Manifest;
