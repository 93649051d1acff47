import { sql } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { participations } from "./tables.ts";

export const phaseData: PersonalData = {
  erase: (_, { registrationIds }) =>
    dropStep(participations, among(participations.registrationId, registrationIds)),
  export: {
    // A row with nothing for them to read could show a result that has not been released.
    phases: exportRows(
      participations,
      {
        phaseId: idSchema,
        registrationId: idSchema,
        readableData: z.record(z.string(), z.unknown()),
      },
      ({ db }, { registrationIds }) =>
        db
          .select()
          .from(participations)
          .where(
            allOf(
              among(participations.registrationId, registrationIds),
              sql`readable_data <> '{}'`,
            ),
          ),
    ),
  },
};
