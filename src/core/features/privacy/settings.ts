import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const privacySettings = defineSettings(
  {
    eraseAfterDays: z
      .int()
      .min(1)
      .max(3650)
      .nullable()
      .describe("Personal data is erased for good this long after the end. Null keeps it."),
  },
  { eraseAfterDays: null },
);
