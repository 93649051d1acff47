import { eq } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { among, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { webhooks } from "./tables.ts";

export const webhookData: PersonalData = {
  erase: ({ db }, { accountIds }) =>
    db.update(webhooks).set({ keeperId: null }).where(among(webhooks.keeperId, accountIds)),
  export: {
    webhooksKept: exportRows(
      webhooks,
      { id: idSchema, eventId: idSchema },
      ({ db }, { accountId }) => db.select().from(webhooks).where(eq(webhooks.keeperId, accountId)),
    ),
  },
};
