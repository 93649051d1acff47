import { eq, isNull } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { checkpoints, linkedCodes, scans } from "./tables.ts";

export const doorData: PersonalData = {
  // Scans stay, for the counts.
  erase: (_, { registrationIds }) =>
    dropStep(linkedCodes, among(linkedCodes.registrationId, registrationIds)),
  export: {
    scans: exportRows(
      scans,
      {
        registrationId: idSchema.nullable(),
        checkpoint: z.string().nullable().describe("Null is the door."),
        scannedAt: instant,
      },
      ({ db }, { registrationIds }) =>
        db
          .select({
            registrationId: scans.registrationId,
            checkpoint: checkpoints.name,
            scannedAt: scans.scannedAt,
          })
          .from(scans)
          .leftJoin(checkpoints, eq(checkpoints.id, scans.checkpointId))
          .where(allOf(among(scans.registrationId, registrationIds), isNull(scans.undoneAt))),
    ),
    linkedCodes: exportRows(
      linkedCodes,
      { registrationId: idSchema, code: z.string() },
      ({ db }, { registrationIds }) =>
        db.select().from(linkedCodes).where(among(linkedCodes.registrationId, registrationIds)),
    ),
  },
};
