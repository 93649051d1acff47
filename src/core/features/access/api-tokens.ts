import { asc, eq, getTableColumns, gt } from "drizzle-orm";
import * as z from "zod";
import { guard } from "../../../platform/batch.ts";
import { idSchema, newId } from "../../../platform/ids.ts";
import { digest, randomSecret } from "../../../platform/secrets.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { ScopedContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found, invalidField, parseInput } from "../../kernel/refusals.ts";
import { authorize, requireSession } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { mayGiveStep, roleNames, rolesExistStep } from "../../kernel/rights/safeguards.ts";
import { withinScope } from "../../kernel/rights/scope.ts";
import { API_TOKEN_PREFIX } from "../../model/identify/identify.ts";
import { stillSignedInStep } from "../accounts/end-sessions.ts";
import { accessRefusals } from "./refusals.ts";
import { apiTokens } from "./tables.ts";

export type ApiToken = Omit<typeof apiTokens.$inferSelect, "hash">;

const { hash: _, ...shownColumns } = getTableColumns(apiTokens);

export const newApiTokenSchema = z.strictObject({
  name: z.string().trim().min(1).max(100),
  roles: roleNames,
  expiresAt: z.number().nullable().default(null),
});

/** Only a person can make a token. If tokens could, revoking one would leave its copies working. */
export async function createApiToken(
  ctx: ScopedContext,
  input: z.input<typeof newApiTokenSchema>,
): Promise<ApiToken & { token: string }> {
  authorize(ctx, all("tokens:manage"));
  const { account } = requireSession(ctx);
  const { name, roles, expiresAt } = parseInput(newApiTokenSchema, input);
  const { db, now } = ctx;
  if (expiresAt !== null && expiresAt <= now) throw invalidField("expiresAt", "This has passed.");
  const token = API_TOKEN_PREFIX + randomSecret();
  const eventId = ctx.event?.id ?? null;
  const made = {
    id: newId(now),
    accountId: account.id,
    name,
    roles,
    eventId,
    createdAt: now,
    expiresAt,
  };
  await db.batch([
    stillSignedInStep(account),
    rolesExistStep(roles, "roles"),
    mayGiveStep(ctx, roles),
    db.insert(apiTokens).values({ ...made, hash: digest(token) }),
    auditStep(ctx, "api-token.created", { target: made.id, details: { roles } }),
  ]);
  return { ...made, token };
}

export async function listApiTokens(
  ctx: ScopedContext,
  page: PageRequest,
): Promise<Page<ApiToken>> {
  authorize(ctx, all("tokens:manage"));
  const after = readCursor(page, idSchema);
  const rows = await ctx.db
    .select(shownColumns)
    .from(apiTokens)
    .where(
      allOf(
        withinScope(ctx, apiTokens.eventId),
        after === undefined ? undefined : gt(apiTokens.id, after),
      ),
    )
    .orderBy(asc(apiTokens.id))
    .limit(page.limit + 1);
  return toPage(rows, page, ({ id }) => id);
}

export async function renameApiToken(
  ctx: ScopedContext,
  id: string,
  name: string,
): Promise<ApiToken> {
  authorize(ctx, all("tokens:manage"));
  const isThisOne = allOf(eq(apiTokens.id, id), withinScope(ctx, apiTokens.eventId));
  const [[renamed]] = await ctx.db.batch([
    ctx.db.update(apiTokens).set({ name }).where(isThisOne).returning(shownColumns),
    guard(anyRow(apiTokens, isThisOne), accessRefusals.api_token_not_found()),
    auditStep(ctx, "api-token.updated", { target: id }),
  ]);
  return found(renamed, accessRefusals.api_token_not_found);
}

export async function revokeApiToken(ctx: ScopedContext, id: string): Promise<void> {
  authorize(ctx, all("tokens:manage"));
  const isThisOne = allOf(eq(apiTokens.id, id), withinScope(ctx, apiTokens.eventId));
  await ctx.db.batch([
    guard(anyRow(apiTokens, isThisOne), accessRefusals.api_token_not_found()),
    ctx.db.delete(apiTokens).where(isThisOne),
    auditStep(ctx, "api-token.revoked", { target: id }),
  ]);
}
