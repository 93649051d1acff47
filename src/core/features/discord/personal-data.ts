import { eq } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyOf } from "../../../platform/sql.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { releaseLinksStep } from "../../model/notify/discord.ts";
import { discordExtras, discordLinks } from "./tables.ts";
import { discordLink } from "./view.ts";

export const discordData: PersonalData = {
  // A link's Discord id stays until a job has taken back the roles that it was given.
  erase: (ctx, { accountIds, eventIds }) => [
    releaseLinksStep(
      ctx,
      anyOf(among(discordLinks.accountId, accountIds), among(discordLinks.eventId, eventIds)),
    ),
    dropStep(
      discordExtras,
      among(discordExtras.accountId, accountIds),
      among(discordExtras.eventId, eventIds),
    ),
  ],
  export: {
    discord: exportRows(
      discordLinks,
      { eventId: idSchema, ...discordLink },
      ({ db }, { accountId, isInReach }) =>
        db
          .select()
          .from(discordLinks)
          .where(allOf(eq(discordLinks.accountId, accountId), isInReach(discordLinks.eventId))),
    ),
    discordExtras: exportRows(
      discordExtras,
      { eventId: idSchema, extraRoles: z.array(z.string()), suffix: z.string().nullable() },
      ({ db }, { accountId, isInReach }) =>
        db
          .select()
          .from(discordExtras)
          .where(allOf(eq(discordExtras.accountId, accountId), isInReach(discordExtras.eventId))),
    ),
  },
};
