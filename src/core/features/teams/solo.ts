// Moves that leave nobody without a team. In an open event only teams take part, even of one.

import { eq, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { findOwn } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Application, planOwn } from "../applying/apply.ts";
import { createTeamStep, leaveTeamsStep } from "./membership.ts";
import { selectTeams, type Team, theTeam } from "./read.ts";
import { teamRefusals } from "./refusals.ts";
import { requireOpenTeams } from "./window.ts";

export interface Options {
  codeLength?: number | undefined;
}

export function moveToOwnTeamStep(ctx: EventContext, id: string, options: Options): Step {
  const who = eq(registrations.id, id);
  return [leaveTeamsStep(ctx, who), createTeamStep(ctx, who, newId(ctx.now), options)];
}

export async function commitAndReadTeamUnchecked(
  ctx: EventContext,
  registrationId: string,
  steps: Step,
): Promise<Team> {
  const teamId = sql`(select team_id from ${registrations} where ${eq(registrations.id, registrationId)})`;
  const [, [team]] = await ctx.db.batch([steps, selectTeams(ctx, theTeam(ctx.event, teamId))]);
  return found(team, teamRefusals.not_in_team);
}

/** Submits the caller's registration and, unless they have a team, starts one for them. */
export function enterWithTeam(
  ctx: EventContext,
  application: Application,
  options: Options = {},
): Promise<Team> {
  return retryingRaces(ctx, (fresh) => {
    const own = findOwn(fresh, HACKER);
    requireOpenTeams(fresh, own);
    const { id, steps } = planOwn(fresh, application, { submit: true });
    return commitAndReadTeamUnchecked(fresh, id, [
      steps,
      !own?.teamId && moveToOwnTeamStep(fresh, id, options),
    ]);
  });
}
