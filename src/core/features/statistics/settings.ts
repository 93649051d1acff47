import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";
import { fieldKey } from "../../model/forms/definition.ts";

export const statisticsSettings = defineSettings(
  {
    publicCountKeys: z
      .array(fieldKey)
      .max(50)
      .describe("Answers by which anyone may count the applicants."),
    publicCountMinimum: z
      .int()
      .min(1)
      .max(1000)
      .describe("Public counts leave out smaller groups."),
  },
  { publicCountKeys: [], publicCountMinimum: 5 },
);
