import * as z from "zod";
import { defineService } from "../service.ts";

const amount = z.coerce.number("must be a number").int("must be a whole number");

export const mailQuota = defineService({
  name: "Mail quota",
  purpose: "Keeps part of the provider's daily quota for sign-in mail.",
  settings: z.object({
    MAIL_DAILY_QUOTA: amount.min(1, "must be at least 1"),
    MAIL_RESERVE: amount.min(0, "must not be negative").optional(),
  }),
});
