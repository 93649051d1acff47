import { eq } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { digest } from "../../../platform/secrets.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import type { ApiToken } from "../../features/access/api-tokens.ts";
import { accessRefusals } from "../../features/access/refusals.ts";
import { apiTokens } from "../../features/access/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { plainText } from "../../kernel/filters/catalogue.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Records, recordsOf } from "./records.ts";

export type TokenRecord = Pick<ApiToken, "id" | "name" | "accountId">;

/** The event's API tokens. */
export function tokenRecords(ctx: EventContext): Records<TokenRecord> {
  authorize(ctx, all("tokens:manage"));
  return recordsOf<TokenRecord>(ctx, apiTokens, eq(apiTokens.eventId, ctx.event.id), {
    id: plainText(apiTokens.id),
    name: plainText(apiTokens.name),
    accountId: plainText(apiTokens.accountId),
  });
}

/** The id of the event's token that has this secret. Nothing can be learnt of any other. */
export async function tokenIdOf(ctx: EventContext, secret: string): Promise<string | undefined> {
  authorize(ctx, all("tokens:manage"));
  const [token] = await ctx.db
    .select({ id: apiTokens.id })
    .from(apiTokens)
    .where(allOf(eq(apiTokens.hash, digest(secret)), eq(apiTokens.eventId, ctx.event.id)));
  return token?.id;
}

export async function amendApiTokens(
  ctx: EventContext,
  ids: readonly string[],
  change: { name: string } | "revoke",
): Promise<void> {
  authorize(ctx, all("tokens:manage"));
  const chosen = allOf(eq(apiTokens.eventId, ctx.event.id), inList(apiTokens.id, ids));
  await ctx.db.batch([
    guard(anyRow(apiTokens, chosen), accessRefusals.api_token_not_found()),
    change === "revoke"
      ? ctx.db.delete(apiTokens).where(chosen)
      : ctx.db.update(apiTokens).set(change).where(chosen),
    auditStep(ctx, change === "revoke" ? "api-token.revoked" : "api-token.updated", {
      details: { ids },
    }),
  ]);
}
