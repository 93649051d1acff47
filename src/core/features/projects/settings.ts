import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const projectSettings = defineSettings(
  {
    prizeTracks: z.array(z.string().trim().min(1).max(200)).max(100),
  },
  { prizeTracks: [] },
);
