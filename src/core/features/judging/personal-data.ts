import { eq } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { judges } from "./tables.ts";

export const judgingData: PersonalData = {
  erase: (_, { accountIds }) => dropStep(judges, among(judges.accountId, accountIds)),
  export: {
    judging: exportRows(
      judges,
      {
        eventId: idSchema,
        currentId: idSchema.nullable().describe("The project that you were last sent to."),
        assignedAt: instant.nullable(),
      },
      ({ db }, { accountId }) => db.select().from(judges).where(eq(judges.accountId, accountId)),
    ),
  },
};
