import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

/** Null sends none. The longest is well within the time that a sent mail stays on record. */
const reminderHours = z.int().min(1).max(336).nullable();

export const mailSettings = defineSettings(
  {
    applicationReminderHours: reminderHours.describe(
      "How long before the deadline drafts are reminded.",
    ),
    rsvpReminderHours: reminderHours.describe(
      "How long before their deadline offers are reminded.",
    ),
  },
  { applicationReminderHours: null, rsvpReminderHours: null },
);
