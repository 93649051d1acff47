import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const admissionSettings = defineSettings(
  {
    allowRetraction: z.boolean().describe("Someone who declined may say yes while a seat is free."),
    offerHours: z.number().positive().max(2400).describe("How long a waitlist offer stands."),
  },
  { allowRetraction: false, offerHours: 48 },
);
