import * as z from "zod";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";

/** When a link was last synced could betray a decision, so its owner is not told. */
export const discordLink = {
  discordId: z.string(),
  username: z.string().nullable(),
  method: z.enum(["oauth", "email"]).meta(EXTENSIBLE),
  linkedAt: instant,
};

export const ownDiscordSchema = z
  .object({
    link: z.object(discordLink).nullable(),
    roles: z.array(z.string()),
    linkable: z.boolean().describe("The deployment is set up for linking by OAuth."),
  })
  .meta({ id: "OwnDiscord" });

export const discordMemberSchema = z
  .object({
    accountId: idSchema,
    registrationId: idSchema.nullable(),
    email: z.string(),
    firstName: z.string().nullable(),
    lastName: z.string().nullable(),
    roles: z.array(z.string()),
    extraRoles: z.array(z.string()),
    suffix: z.string().nullable(),
    link: z
      .object({ ...discordLink, syncedAt: instant.nullable(), syncError: z.string().nullable() })
      .nullable(),
  })
  .meta({ id: "DiscordMember" });
