// Moves that leave nobody without a team. In an open event only teams take part, even of one.

import { eq, isNotNull, ne, not, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { findOwn } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Application, planOwn } from "../applying/apply.ts";
import { ownMembership } from "./join.ts";
import { createTeamStep, leaveTeamsStep, newTeamCode } from "./membership.ts";
import { getOwnTeam, selectTeams, type Team, theTeam } from "./read.ts";
import { teamRefusals } from "./refusals.ts";
import { teams } from "./tables.ts";
import { requireOpenTeams } from "./window.ts";

interface Options {
  codeLength?: number | undefined;
}

function moveToOwnTeamStep(ctx: EventContext, id: string, options: Options): Step {
  const who = eq(registrations.id, id);
  return [leaveTeamsStep(ctx, who), createTeamStep(ctx, who, newId(ctx.now), options)];
}

async function commit(ctx: EventContext, registrationId: string, steps: Step): Promise<Team> {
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
    return commit(fresh, id, [steps, !own?.teamId && moveToOwnTeamStep(fresh, id, options)]);
  });
}

/** A member goes their own way. A leader cannot, since the team is theirs already. */
export function goSolo(ctx: EventContext, options: Options = {}): Promise<Team> {
  const { id, holds } = ownMembership(ctx);
  return commit(ctx, id, [
    holds,
    guard(not(anyRow(teams, eq(teams.leaderId, id))), teamRefusals.leader_must_stay()),
    moveToOwnTeamStep(ctx, id, options),
  ]);
}

/** The leader sends one member off into a team of their own; or all, and the team starts afresh. */
export async function sendSolo(
  ctx: EventContext,
  whom: { username: string } | "everyone",
  options: Options = {},
): Promise<Team> {
  const { id, teamId, holds } = ownMembership(ctx);
  const { members, leaderId } = await getOwnTeam(ctx);
  if (leaderId !== id) throw teamRefusals.not_team_leader();
  const leaving = members.filter((member) =>
    whom === "everyone"
      ? member.id !== id
      : member.username?.toLowerCase() === whom.username.toLowerCase(),
  );
  if (whom !== "everyone" && found(leaving[0], teamRefusals.member_not_found).id === id) {
    throw teamRefusals.leader_must_stay();
  }

  const inTeam = eq(registrations.teamId, teamId);
  const changed = teamRefusals.team_changed();
  return commit(ctx, id, [
    holds,
    guard(anyRow(teams, eq(teams.id, teamId), eq(teams.leaderId, id)), changed),
    leaving.map((member) => [
      guard(anyRow(registrations, eq(registrations.id, member.id), inTeam), changed),
      moveToOwnTeamStep(ctx, member.id, options),
    ]),
    whom === "everyone" && [
      guard(not(anyRow(registrations, inTeam, ne(registrations.id, id))), changed),
      ctx.db
        .update(teams)
        .set({ code: newTeamCode(options.codeLength), open: false })
        .where(eq(teams.id, teamId)),
    ],
  ]);
}

/** Fails the batch if the registration leads a team that has other members. */
export function mustNotLeadOthersStep(registrationId: string): Step {
  const led = sql`(select ${teams.id} from ${teams} where ${eq(teams.leaderId, registrationId)})`;
  const others = allOf(
    isNotNull(registrations.teamId),
    eq(registrations.teamId, led),
    ne(registrations.id, registrationId),
  );
  return guard(not(anyRow(registrations, others)), teamRefusals.leader_must_stay());
}
