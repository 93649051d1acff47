import { eq } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { subscribers } from "./tables.ts";

export const interestListData: PersonalData = {
  erase: (_, { addresses, eventIds }) =>
    dropStep(
      subscribers,
      among(subscribers.email, addresses),
      among(subscribers.eventId, eventIds),
    ),
  export: {
    subscriptions: exportRows(
      subscribers,
      { eventId: idSchema, createdAt: instant },
      ({ db }, { confirmedAddress }) =>
        db.select().from(subscribers).where(eq(subscribers.email, confirmedAddress)),
    ),
  },
};
