import { sql } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { among, type PersonalData } from "../../kernel/personal-data.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { teams } from "./tables.ts";

export const teamData: PersonalData = {
  // Whoever erases an account takes it out of its teams first. At an ended event, teams stay as they were.
  erase: () => undefined,
  export: {
    teams: {
      tables: [],
      schema: z.array(z.object({ id: idSchema, eventId: idSchema, name: z.string() })),
      read: ({ db }, { registrationIds }) =>
        db
          .select()
          .from(teams)
          .where(
            sql`${teams.id} in (select ${registrations.teamId} from ${registrations} where ${among(registrations.id, registrationIds)})`,
          ),
    },
  },
};
