import { count, isNotNull, isNull, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { Context } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";

/** The accounts that have a username, in its order. */
export async function listUsernames(
  ctx: Context,
  { banned }: { banned: boolean },
  slice: Slice,
): Promise<Counted<{ username: string; bannedAt: number | null }>> {
  authorizeDeployment(ctx, all("accounts:read"));
  const where = allOf(
    isNotNull(accounts.username),
    (banned ? isNotNull : isNull)(accounts.bannedAt),
  );
  const [items, [counted]] = await ctx.db.batch([
    ctx.db
      .select({ username: sql<string>`${accounts.username}`, bannedAt: accounts.bannedAt })
      .from(accounts)
      .where(where)
      .orderBy(sql`lower(${accounts.username})`)
      .limit(slice.limit)
      .offset(slice.offset),
    ctx.db.select({ total: count() }).from(accounts).where(where),
  ]);
  return { items, total: counted?.total };
}
