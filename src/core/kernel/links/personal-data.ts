import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { anyOf } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../personal-data.ts";
import { links } from "./tables.ts";

export const linkData: PersonalData = {
  erase: (_, { addresses, accountIds, registrationIds }) =>
    dropStep(
      links,
      among(links.email, addresses),
      among(links.accountId, accountIds),
      among(sql`${links.data} ->> 'registrationId'`, registrationIds),
    ),
  export: {
    emailedLinks: exportRows(
      links,
      { purpose: z.string(), email: z.string(), createdAt: instant, expiresAt: instant },
      ({ db }, { accountId, confirmedAddress }) =>
        db
          .select()
          .from(links)
          .where(anyOf(eq(links.email, confirmedAddress), eq(links.accountId, accountId))),
    ),
  },
};
