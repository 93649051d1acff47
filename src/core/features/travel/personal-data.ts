import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { isDisclosed } from "./amounts.ts";
import { reimbursements, travelDistances } from "./tables.ts";

export const travelData: PersonalData = {
  // Amounts stay, for the event's books. A distance says where someone lives.
  erase: ({ db }, { registrationIds, eventIds }) => [
    db
      .update(reimbursements)
      .set({ meters: null })
      .where(among(reimbursements.registrationId, registrationIds)),
    dropStep(travelDistances, among(travelDistances.eventId, eventIds)),
  ],
  export: {
    reimbursements: exportRows(
      reimbursements,
      { registrationId: idSchema, amountCents: z.int(), meters: z.int().nullable() },
      ({ db }, { registrationIds }) =>
        db
          .select()
          .from(reimbursements)
          .where(allOf(among(reimbursements.registrationId, registrationIds), isDisclosed)),
    ),
  },
  withheld: [{ table: travelDistances, because: "A row is keyed by a hash and names nobody." }],
};
