import * as z from "zod";
import { answerSchema } from "../../core/forms/definition.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";

export const accountSchema = z
  .object({
    id: idSchema,
    email: z.string(),
    emailVerifiedAt: instant.nullable(),
    username: z.string().nullable(),
    profile: z.record(z.string(), answerSchema),
    hasPassword: z.boolean(),
    bannedAt: instant.nullable(),
    createdAt: instant,
  })
  .meta({ id: "Account" });

export const linkToken = z.string().max(200).describe("What follows `#token=` in the link.");

/** A password to check, which need not obey today's rule for choosing one. */
export const givenPassword = z.string().max(1024);

export const identitySchema = z
  .object({
    id: idSchema,
    provider: z.string(),
    subject: z.string().describe("The provider's own id for you."),
    email: z.string().nullable(),
    createdAt: instant,
    usedAt: instant,
  })
  .meta({ id: "LinkedIdentity" });
