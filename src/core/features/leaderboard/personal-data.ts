import { eq } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { awards } from "./tables.ts";

export const leaderboardData: PersonalData = {
  erase: (_, { accountIds }) => dropStep(awards, among(awards.accountId, accountIds)),
  export: {
    awards: exportRows(
      awards,
      { eventId: idSchema, place: z.int().nullable(), points: z.int() },
      ({ db }, { accountId, isInReach }) =>
        db
          .select()
          .from(awards)
          .where(allOf(eq(awards.accountId, accountId), isInReach(awards.eventId))),
    ),
  },
};
