// A mentor helps those who attend. Were they shown others too, they could tell who was rejected.

import { eq, type SQL } from "drizzle-orm";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { hasStarted } from "../../model/events/event.ts";
import { admissibleSql } from "../../model/registrations/at-the-door.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { teams } from "./tables.ts";

const seesEveryMember = (ctx: EventContext): boolean =>
  can(ctx, all("registrations:read")) || can(ctx, all("teams:write"));

/** Whether staff who read teams are shown the row of `registrations` in scope. */
export function isShownMember(ctx: EventContext): SQL {
  return seesEveryMember(ctx) ? allOf() : admissibleSql(ctx);
}

/** The same for the row of `teams` in scope. From the start, one with nobody there is left out. */
export function isShownTeam(ctx: EventContext): SQL | undefined {
  if (seesEveryMember(ctx) || !hasStarted(ctx.event, ctx.now)) return undefined;
  return anyRow(registrations, eq(registrations.teamId, teams.id), isShownMember(ctx));
}
