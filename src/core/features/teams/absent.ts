// Only what each member has been told counts here, so teammates learn of no unreleased decision.

import { not, type SQL } from "drizzle-orm";
import { inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { hasStarted } from "../../model/events/event.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { findOwn } from "../../model/registrations/lookup.ts";
import { type Status, statusOf, statusSql } from "../../model/registrations/status.ts";

const COMING: readonly Status[] = ["confirmed", "checkedIn"];

/** The row of `registrations` in scope is not coming, or still has no place at the start. */
export function isAbsent({ event, now }: EventContext): SQL {
  const status = statusSql(event, now);
  return hasStarted(event, now)
    ? not(inList(status, COMING))
    : inList(status, ["rejected", "declined", "expired"]);
}

export function isCallerComing(ctx: EventContext): boolean {
  const own = findOwn(ctx, HACKER);
  return own !== undefined && COMING.includes(statusOf(ctx.event, own, ctx.now));
}
