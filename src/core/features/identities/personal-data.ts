import { eq } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { selectIdentities } from "./linking.ts";
import { identities, providerSessions, signInFlows } from "./tables.ts";
import { linkedIdentitySchema } from "./view.ts";

export const identityData: PersonalData = {
  erase: (_, { accountIds }) =>
    [identities, providerSessions, signInFlows].map((table) =>
      dropStep(table, among(table.accountId, accountIds)),
    ),
  export: {
    identities: {
      tables: [identities],
      schema: z.array(linkedIdentitySchema),
      read: (ctx, { accountId }) => selectIdentities(ctx, accountId),
    },
    providerSessions: exportRows(
      providerSessions,
      { identityId: idSchema, expiresAt: instant },
      ({ db }, { accountId }) =>
        db.select().from(providerSessions).where(eq(providerSessions.accountId, accountId)),
    ),
    providerVisits: exportRows(
      signInFlows,
      { provider: z.string(), expiresAt: instant },
      ({ db }, { accountId }) =>
        db.select().from(signInFlows).where(eq(signInFlows.accountId, accountId)),
    ),
  },
};
