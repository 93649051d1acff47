import * as z from "zod";
import { discordLink } from "../../core/features/discord/view.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";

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
