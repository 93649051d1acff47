import * as z from "zod";

export const quotaForecast = z
  .object({
    today: z.int().describe("How many of the mails fit into what is left of the daily quota."),
    later: z.int().describe("How many wait, and go by themselves as the quota allows."),
    days: z.int().describe("After how many days the last of them goes, at the soonest."),
  })
  .meta({ id: "QuotaForecast", description: "Given for bulk mail, where MAIL_DAILY_QUOTA is set." })
  .optional();
