import { eq, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { authorize, requireAccount } from "../access/authorize.ts";
import { self } from "../access/grants.ts";
import type { EventContext } from "../context.ts";
import { HACKER } from "../forms/definition.ts";
import { found, Refusal } from "../refusals.ts";
import { planOwn } from "../registrations/apply.ts";
import { findOwn, inEvent, registrationMust } from "../registrations/lookup.ts";
import { retryingRaces } from "../registrations/retry.ts";
import { registrations } from "../registrations/tables.ts";
import { enterTeam, foundTeam, leaveTeams, type NewTeam, teamSize } from "./membership.ts";
import { selectTeams, type Team, theTeam } from "./read.ts";
import { teams } from "./tables.ts";
import { requireOpenTeams } from "./window.ts";

/** Matches the caller's registration, and gives the step that starts a draft if they have none. */
function callerAsHacker(ctx: EventContext): { who: SQL; draft: Step } {
  authorize(ctx, self("teams:write"));
  const own = findOwn(ctx, HACKER);
  requireOpenTeams(ctx, own);
  const accountId = requireAccount(ctx).id;
  const who = allOf(
    eq(registrations.accountId, accountId),
    eq(registrations.kind, HACKER),
    inEvent(ctx.event),
  );
  return { who, draft: !own && planOwn(ctx, {}).steps };
}

export function createOwnTeam(ctx: EventContext, team: NewTeam = {}): Promise<Team> {
  return retryingRaces(ctx, async (fresh) => {
    const { who, draft } = callerAsHacker(fresh);
    const id = newId(fresh.now);
    const [, , [created]] = await fresh.db.batch([
      draft,
      foundTeam(fresh, who, id, team),
      selectTeams(fresh, theTeam(fresh.event, id)),
    ]);
    return found(created, "team_not_found");
  });
}

/** With `leaveIfAlone`, a team of one is given up in the same commit and does not stand in the way. */
export function joinTeam(
  ctx: EventContext,
  code: string,
  { leaveIfAlone = false } = {},
): Promise<Team> {
  const hasCode = allOf(eq(teams.eventId, ctx.event.id), eq(teams.code, code.trim().toLowerCase()));
  const teamId = sql`(select ${teams.id} from ${teams} where ${hasCode})`;
  const isFreeToMove = sql`(${registrations.teamId} is null or (
    ${registrations.teamId} <> ${teamId} and ${teamSize(sql`${registrations.teamId}`)} = 1))`;

  return retryingRaces(ctx, async (fresh) => {
    const { who, draft } = callerAsHacker(fresh);
    const [, , , , [team]] = await fresh.db.batch([
      guard(anyRow(teams, hasCode), new Refusal("invalid_team_code")),
      draft,
      leaveIfAlone && [
        guard(anyRow(registrations, who, isFreeToMove), new Refusal("already_in_team")),
        leaveTeams(fresh, who),
      ],
      enterTeam(fresh, who, teamId),
      selectTeams(fresh, hasCode),
    ]);
    return found(team, "invalid_team_code");
  });
}

/** The caller's place in their team, with the guard that they are still in it at the commit. */
export function ownMembership(ctx: EventContext): { id: string; teamId: string; holds: Step } {
  authorize(ctx, self("teams:write"));
  const own = findOwn(ctx, HACKER);
  requireOpenTeams(ctx, own);
  if (!own?.teamId) throw new Refusal("not_in_team");
  const { id, teamId } = own;
  return {
    id,
    teamId,
    holds: registrationMust(id, eq(registrations.teamId, teamId), "not_in_team"),
  };
}

export async function leaveOwnTeam(ctx: EventContext): Promise<void> {
  const { id, holds } = ownMembership(ctx);
  await ctx.db.batch([holds, leaveTeams(ctx, eq(registrations.id, id))]);
}
