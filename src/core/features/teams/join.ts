import { eq, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { findOwn, inEvent, registrationMustStep } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { planOwn } from "../applying/apply.ts";
import {
  createTeamStep,
  enterTeamStep,
  leaveTeamsStep,
  type NewTeam,
  teamSize,
} from "./membership.ts";
import { selectTeams, type Team, theTeam } from "./read.ts";
import { teamRefusals } from "./refusals.ts";
import { teams } from "./tables.ts";
import { requireOpenTeams, type TeamChange } from "./window.ts";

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
      createTeamStep(fresh, who, id, team),
      selectTeams(fresh, theTeam(fresh.event, id)),
    ]);
    return found(created, teamRefusals.team_not_found);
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
      guard(anyRow(teams, hasCode), teamRefusals.invalid_team_code()),
      draft,
      leaveIfAlone && [
        guard(anyRow(registrations, who, isFreeToMove), teamRefusals.already_in_team()),
        leaveTeamsStep(fresh, who),
      ],
      enterTeamStep(fresh, who, teamId),
      selectTeams(fresh, hasCode),
    ]);
    return found(team, teamRefusals.invalid_team_code);
  });
}

/** The caller's place in their team, with the guard that they are still in it at the commit. */
export function ownMembership(
  ctx: EventContext,
  change: TeamChange = "any",
): { id: string; teamId: string; holds: Step } {
  authorize(ctx, self("teams:write"));
  const own = findOwn(ctx, HACKER);
  requireOpenTeams(ctx, own, change);
  if (!own?.teamId) throw teamRefusals.not_in_team();
  const { id, teamId } = own;
  return {
    id,
    teamId,
    holds: registrationMustStep(id, eq(registrations.teamId, teamId), teamRefusals.not_in_team),
  };
}

export async function leaveOwnTeam(ctx: EventContext): Promise<void> {
  const { id, holds } = ownMembership(ctx, "steppingBack");
  await ctx.db.batch([holds, leaveTeamsStep(ctx, eq(registrations.id, id))]);
}
