import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const judgingSettings = defineSettings(
  {
    judgingOpen: z.boolean(),
  },
  { judgingOpen: false },
);
