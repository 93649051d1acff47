import { eq, isNotNull, ne, not, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { ownMembership } from "../../features/teams/join.ts";
import { newTeamCode } from "../../features/teams/membership.ts";
import { getOwnTeam, type Team } from "../../features/teams/read.ts";
import { teamRefusals } from "../../features/teams/refusals.ts";
import {
  commitAndReadTeamUnchecked,
  moveToOwnTeamStep,
  type Options,
} from "../../features/teams/solo.ts";
import { teams } from "../../features/teams/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { requireOwn } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { withdrawOwnStep } from "../../workflows/registrations/withdraw.ts";

/** A member goes their own way. A leader cannot, since the team is theirs already. */
export function goSolo(ctx: EventContext, options: Options = {}): Promise<Team> {
  const { id, holds } = ownMembership(ctx);
  return commitAndReadTeamUnchecked(ctx, id, [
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
  return commitAndReadTeamUnchecked(ctx, id, [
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
        .set({ code: newTeamCode(options.codeLength), open: false, version: nextVersionSql(teams) })
        .where(eq(teams.id, teamId)),
    ],
  ]);
}

/** Fails the batch if the registration leads a team that has other members. */
function mustNotLeadOthersStep(registrationId: string): Step {
  const led = sql`(select ${teams.id} from ${teams} where ${eq(teams.leaderId, registrationId)})`;
  const others = allOf(
    isNotNull(registrations.teamId),
    eq(registrations.teamId, led),
    ne(registrations.id, registrationId),
  );
  return guard(not(anyRow(registrations, others)), teamRefusals.leader_must_stay());
}

/** Withdraws the caller, unless they lead a party that has other members. */
export async function leaveMatch(ctx: EventContext): Promise<void> {
  const withdrawal = withdrawOwnStep(ctx, HACKER);
  await ctx.db.batch([mustNotLeadOthersStep(requireOwn(ctx, HACKER).id), withdrawal]);
}
