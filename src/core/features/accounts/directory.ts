import { asc, eq, getTableColumns, gt, isNotNull, isNull, or, type SQL } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { ScopedContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, authorizeOver, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { inEvent, type Read } from "../../model/registrations/lookup.ts";
import { profileIf, showsProfile, usernameIf } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { hasUsername } from "./fields.ts";
import { accountRefusals } from "./refusals.ts";
import { mentionsSql } from "./search.ts";
import { type Account, accounts } from "./tables.ts";
import { type AccountView, viewAccount } from "./view.ts";

export type AccountRef = { id: string } | { email: string } | { username: string };

function matching(ctx: ScopedContext, ref: AccountRef): SQL {
  if ("id" in ref) return eq(accounts.id, ref.id);
  if ("email" in ref) return eq(accounts.email, normaliseEmail(ref.email));
  return allOf(hasUsername(ref.username), showsProfile(ctx));
}

/** Accounts, less the usernames and profiles that the caller may not see. */
function selectAccounts(ctx: ScopedContext, where: SQL, limit = 1): Read<Account> {
  const isShown = showsProfile(ctx);
  return ctx.db
    .select({
      ...getTableColumns(accounts),
      username: usernameIf(isShown),
      profile: profileIf(isShown),
    })
    .from(accounts)
    .where(where)
    .orderBy(asc(accounts.id))
    .limit(limit);
}

/** An event's people are those who are registered there or hold a role there. */
export function belongsTo(event: ScopedContext["event"]): SQL | undefined {
  return (
    event &&
    or(
      anyRow(registrations, eq(registrations.accountId, accounts.id), inEvent(event)),
      anyRow(
        roleBindings,
        eq(roleBindings.accountId, accounts.id),
        eq(roleBindings.eventId, event.id),
      ),
    )
  );
}

/** To an event's own staff only the event's people exist. */
export async function findAccountUnchecked(ctx: ScopedContext, ref: AccountRef): Promise<Account> {
  const { caller, event } = ctx;
  const seesEveryone = can({ caller }, all("accounts:read"));
  const [account] = await selectAccounts(
    ctx,
    allOf(matching(ctx, ref), seesEveryone ? undefined : belongsTo(event)),
  );
  return found(account, accountRefusals.account_not_found);
}

export async function getAccount(ctx: ScopedContext, id: string): Promise<AccountView> {
  authorizeOver(ctx, "accounts:read", id);
  const { caller } = ctx;
  const isOwn = "account" in caller && caller.account.id === id;
  return viewAccount(isOwn ? caller.account : await findAccountUnchecked(ctx, { id }));
}

interface AccountQuery extends PageRequest {
  /** Part of an address, a username or a name. */
  search?: string | undefined;
  banned?: boolean | undefined;
}

export async function listAccounts(
  ctx: ScopedContext,
  query: AccountQuery,
): Promise<Page<AccountView>> {
  authorize(ctx, all("accounts:read"));
  const { search, banned } = query;
  const after = readCursor(query, idSchema);
  const scope = allOf(
    after === undefined ? undefined : gt(accounts.id, after),
    banned === undefined ? undefined : (banned ? isNotNull : isNull)(accounts.bannedAt),
    belongsTo(ctx.event),
  );
  const mentions = search === undefined ? undefined : await mentionsSql(ctx, scope, search);
  const rows = await selectAccounts(ctx, allOf(scope, mentions), query.limit + 1);
  return toPage(rows.map(viewAccount), query, ({ id }) => id);
}
