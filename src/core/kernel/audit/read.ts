import { desc, eq, getTableColumns, gte, lt, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { allOf } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { ScopedContext } from "../context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../paging.ts";
import type { Action } from "../rights/actions.ts";
import { authorize, can } from "../rights/authorize.ts";
import { all } from "../rights/grants.ts";
import { withinScope } from "../rights/scope.ts";
import { auditTrail } from "./tables.ts";

export type AuditEntry = typeof auditTrail.$inferSelect & { actorEmail: string | null };

interface AuditQuery extends PageRequest {
  /** A whole name, such as `role.granted`, or just its first half. */
  action?: string | undefined;
  actorId?: string | undefined;
  target?: string | undefined;
  since?: number | undefined;
  until?: number | undefined;
}

/** Reading the entries about each of these things needs the right beside it. */
const CONFIDENTIAL: Readonly<Record<string, Action>> = {
  admission: "decisions:read",
  decisions: "decisions:read",
  review: "reviews:read",
};

const isNamed = (name: string): SQL => sql`(instr(${auditTrail.action} || '.', ${`${name}.`}) = 1)`;

function readableBy(ctx: ScopedContext): SQL {
  const closed = Object.entries(CONFIDENTIAL).filter(([, right]) => !can(ctx, all(right)));
  return allOf(...closed.map(([thing]) => not(isNamed(thing))));
}

/** Newest first. */
export async function readAuditTrail(
  ctx: ScopedContext,
  query: AuditQuery,
): Promise<Page<AuditEntry>> {
  authorize(ctx, all("audit:read"));
  const { action, actorId, target, since, until } = query;
  const before = readCursor(query, z.int());
  const actorEmail = sql<string | null>`${sql`(
    select ${accounts.email} from ${accounts} where ${accounts.id} = ${auditTrail.actorId})`}`;
  const rows = await ctx.db
    .select({ ...getTableColumns(auditTrail), actorEmail })
    .from(auditTrail)
    .where(
      allOf(
        withinScope(ctx, auditTrail.eventId),
        before === undefined ? undefined : lt(auditTrail.sequence, before),
        action === undefined ? undefined : isNamed(action),
        readableBy(ctx),
        actorId === undefined ? undefined : eq(auditTrail.actorId, actorId),
        target === undefined ? undefined : eq(auditTrail.target, target),
        since === undefined ? undefined : gte(auditTrail.at, since),
        until === undefined ? undefined : lt(auditTrail.at, until),
      ),
    )
    .orderBy(desc(auditTrail.sequence))
    .limit(query.limit + 1);
  return toPage(rows, query, ({ sequence }) => sequence);
}
