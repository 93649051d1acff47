import { eq } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { among, dropStep, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { apiTokens, roleBindings } from "./tables.ts";

export const accessData: PersonalData = {
  erase: (_, { accountIds }) =>
    [roleBindings, apiTokens].map((table) => dropStep(table, among(table.accountId, accountIds))),
  export: {
    roles: {
      tables: [roleBindings],
      schema: z.array(z.object({ role: z.string(), eventId: idSchema.nullable() })),
      finish: (ctx) => requireSession(ctx).roles,
    },
    apiTokens: exportRows(
      apiTokens,
      { id: idSchema, name: z.string(), createdAt: instant },
      ({ db }, { accountId }) =>
        db.select().from(apiTokens).where(eq(apiTokens.accountId, accountId)),
    ),
  },
};
