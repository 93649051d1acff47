import { eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as z from "zod";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, type Erased, exportRows, type PersonalData } from "../personal-data.ts";
import { idempotencyKeys } from "./tables.ts";

const holdsAddress = (text: SQLWrapper, { addresses }: Erased): SQL =>
  sql`exists (select 1 from ${addresses} where instr(lower(${text}), email))`;

export const idempotencyData: PersonalData = {
  erase: (_, erased) =>
    dropStep(
      idempotencyKeys,
      among(idempotencyKeys.accountId, erased.accountIds),
      holdsAddress(idempotencyKeys.reply, erased),
    ),
  export: {
    // A stored reply can hold other people's data, which the requester may no longer read.
    idempotencyKeys: exportRows(
      idempotencyKeys,
      { key: z.string(), createdAt: instant },
      ({ db }, { accountId }) =>
        db
          .select({ key: idempotencyKeys.key, createdAt: idempotencyKeys.createdAt })
          .from(idempotencyKeys)
          .where(eq(idempotencyKeys.accountId, accountId)),
    ),
  },
};
