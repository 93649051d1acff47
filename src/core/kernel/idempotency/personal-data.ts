import { eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as z from "zod";
import { anyRow } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { among, dropStep, type Erased, exportRows, type PersonalData } from "../personal-data.ts";
import { idempotencyKeys } from "./tables.ts";

const holdsAddress = (text: SQLWrapper, { accountIds }: Erased): SQL =>
  anyRow(accounts, among(accounts.id, accountIds), sql`instr(lower(${text}), ${accounts.email})`);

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
