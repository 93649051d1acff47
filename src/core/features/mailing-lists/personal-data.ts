import { eq } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { listedPeople, localListEntries, mailingLists } from "./tables.ts";

export const mailingListData: PersonalData = {
  // `listedPeople` holds no address. The sync that follows the erasure needs it to find the entry.
  erase: (_, { addresses }) => dropStep(localListEntries, among(localListEntries.email, addresses)),
  export: {
    // A list's name is the staff's, and may say what they think of its people.
    mailingLists: exportRows(
      listedPeople,
      { eventId: idSchema, listId: idSchema },
      ({ db }, { accountId, isInReach }) =>
        db
          .selectDistinct({ eventId: mailingLists.eventId, listId: listedPeople.listId })
          .from(listedPeople)
          .innerJoin(mailingLists, eq(mailingLists.id, listedPeople.listId))
          .where(allOf(eq(listedPeople.accountId, accountId), isInReach(mailingLists.eventId))),
    ),
  },
  withheld: [
    { table: localListEntries, because: "It stands in for the list service, in local mode only." },
  ],
};
