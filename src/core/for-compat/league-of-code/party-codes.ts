import { desc, eq } from "drizzle-orm";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { teamRefusals } from "../../features/teams/refusals.ts";
import { teams } from "../../features/teams/tables.ts";
import type { Context } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { requireAccount } from "../../kernel/rights/authorize.ts";
import { listedContests } from "../../model/events/contests.ts";
import { events } from "../../model/events/tables.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** The open event in which a team has this code. Should two share it, the caller's own comes first. */
export async function eventOfTeamCode(ctx: Context, code: string): Promise<{ id: string }> {
  const isRegistered = anyRow(
    registrations,
    eq(registrations.accountId, requireAccount(ctx).id),
    eq(registrations.eventId, events.id),
  );
  const [event] = await ctx.db
    .select({ id: events.id })
    .from(teams)
    .innerJoin(events, eq(events.id, teams.eventId))
    .where(allOf(eq(teams.code, code.trim().toLowerCase()), listedContests(ctx)))
    .orderBy(desc(isRegistered))
    .limit(1);
  return found(event, teamRefusals.invalid_team_code);
}
