import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const applyingSettings = defineSettings(
  {
    requireVerifiedEmail: z.boolean().describe("Submitting needs a proven address."),
  },
  { requireVerifiedEmail: false },
);
