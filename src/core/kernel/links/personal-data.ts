import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { allOf, anyOf } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../personal-data.ts";
import { links } from "./tables.ts";

export const linkData: PersonalData = {
  erase: (_, { ownAddresses, accountIds, holderIds, registrationIds }) =>
    dropStep(
      links,
      among(links.email, ownAddresses),
      among(links.accountId, accountIds),
      allOf(
        among(links.accountId, holderIds),
        among(sql`${links.data} ->> 'registrationId'`, registrationIds),
      ),
    ),
  export: {
    emailedLinks: exportRows(
      links,
      { purpose: z.string(), email: z.string(), createdAt: instant, expiresAt: instant },
      ({ db }, { accountId, confirmedAddress, isInReach }) =>
        db
          .select()
          .from(links)
          .where(
            allOf(
              anyOf(eq(links.email, confirmedAddress), eq(links.accountId, accountId)),
              isInReach(links.eventId),
            ),
          ),
    ),
  },
};
