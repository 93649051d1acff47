import { eq } from "drizzle-orm";
import * as z from "zod";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { requireAccount } from "../../kernel/rights/authorize.ts";
import { deleteRecord, readRecords } from "./session-records.ts";
import { accounts, formerAddresses, revokedSessions } from "./tables.ts";
import { accountSchema, viewAccount } from "./view.ts";

const sessionSchema = z.object({
  createdAt: instant,
  refreshedAt: instant,
  ip: z.string().nullable(),
  userAgent: z.string().nullable(),
});

export const accountData: PersonalData = {
  erase: (_, { accountIds }) => [
    dropStep(revokedSessions, among(revokedSessions.accountId, accountIds)),
    dropStep(formerAddresses, among(formerAddresses.accountId, accountIds)),
    dropStep(accounts, among(accounts.id, accountIds)),
  ],
  async forget(ctx, { accountIds }) {
    for (const accountId of accountIds) {
      const records = await readRecords(ctx, accountId);
      await Promise.all(records.map(({ id }) => deleteRecord(ctx, accountId, id)));
    }
  },
  // Other folders find their rows through the account.
  order: "last",
  export: {
    account: {
      tables: [accounts],
      schema: accountSchema,
      finish: (ctx) => viewAccount(requireAccount(ctx)),
    },
    formerAddresses: exportRows(formerAddresses, { email: z.string() }, ({ db }, { accountId }) =>
      db.select().from(formerAddresses).where(eq(formerAddresses.accountId, accountId)),
    ),
    sessions: {
      tables: [],
      schema: z.array(sessionSchema),
      finish: (ctx) => readRecords(ctx, requireAccount(ctx).id),
    },
    endedSessions: exportRows(
      revokedSessions,
      { id: z.string(), expiresAt: instant },
      ({ db }, { accountId }) =>
        db.select().from(revokedSessions).where(eq(revokedSessions.accountId, accountId)),
    ),
  },
};
