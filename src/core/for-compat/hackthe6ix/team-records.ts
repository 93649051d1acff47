import { eq, isNotNull, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { teamScoreSql } from "../../features/review/scores.ts";
import {
  chosenCode,
  chosenCodeMustBeFreeStep,
  createTeamStep,
  enterTeamStep,
  leaveTeamsStep,
  teamSize,
} from "../../features/teams/membership.ts";
import { isShownMember, isShownTeam } from "../../features/teams/need-to-know.ts";
import { memberNameSql, theTeam } from "../../features/teams/read.ts";
import { teamRefusals } from "../../features/teams/refusals.ts";
import { teams } from "../../features/teams/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Field, plainText } from "../../kernel/filters/catalogue.ts";
import { invalidField, parseInput } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { registeredAs } from "./people-fields.ts";
import { numeric, type Records, recordsOf } from "./records.ts";

export interface TeamRecord {
  id: string;
  /** Null for a caller who may only read: a code lets its holder join. */
  code: string | null;
  accountIds: string[];
  names: string[];
  score: number | null;
}

export function teamRecords(ctx: EventContext): Records<TeamRecord> {
  authorize(ctx, all("teams:read"));
  const ofMembers = (value: SQL): Field => ({
    type: "list",
    isJson: true,
    value: sql`(select json_group_array(value) from (select ${value} as value
      from ${registrations} join ${accounts} on ${accounts.id} = ${registrations.accountId}
      where ${registrations.teamId} = ${teams.id} and ${isShownMember(ctx)}
      order by ${registrations.id}))`,
  });
  const score = sql`(select ${teamScoreSql(ctx.event)} from ${registrations}
    where ${registrations.id} = ${teams.leaderId})`;
  return recordsOf<TeamRecord>(
    ctx,
    teams,
    allOf(eq(teams.eventId, ctx.event.id), isShownTeam(ctx)),
    {
      id: plainText(teams.id),
      code: plainText(can(ctx, all("teams:write")) ? teams.code : sql`null`),
      accountIds: ofMembers(sql`${accounts.id}`),
      names: ofMembers(memberNameSql),
      score: numeric(can(ctx, all("reviews:read")) ? score : sql`null`),
    },
  );
}

export interface Arrangement {
  code?: string | undefined;
  /** All of its members. The first leads a new team. */
  accountIds?: readonly string[] | undefined;
}

function hackersOf(ctx: EventContext, accountIds: readonly string[]): SQL {
  return allOf(inList(registrations.accountId, accountIds), registeredAs(ctx, {}));
}

/** Newcomers enter before others leave, so that the team is never empty and so deleted. */
function setMembersStep(
  ctx: EventContext,
  team: Pick<TeamRecord, "id" | "accountIds">,
  wanted: readonly string[],
): Step {
  const { maxTeamSize } = ctx.event;
  if (wanted.length > maxTeamSize) throw teamRefusals.team_full();
  const roomy = {
    ...ctx,
    event: { ...ctx.event, maxTeamSize: maxTeamSize + team.accountIds.length },
  };
  const entering = wanted.filter((id) => !team.accountIds.includes(id));
  const leaving = team.accountIds.filter((id) => !wanted.includes(id));
  const stillMembers = sql`(select count(*) from ${registrations}
    where ${hackersOf(ctx, team.accountIds)} and ${registrations.teamId} = ${team.id})`;
  const size = team.accountIds.length;
  return [
    guard(
      sql`${stillMembers} = ${size} and ${teamSize(team.id)} = ${size}`,
      teamRefusals.team_changed(),
    ),
    entering.map((id) => enterTeamStep(roomy, hackersOf(ctx, [id]), team.id)),
    leaveTeamsStep(ctx, hackersOf(ctx, leaving)),
  ];
}

/** Staff set a team's code and members at once. With no `team`, it is a new one. Gives its id. */
export async function arrangeTeam(
  ctx: EventContext,
  team: TeamRecord | undefined,
  arrangement: Arrangement,
): Promise<string> {
  authorize(ctx, all("teams:write"));
  const { code } = parseInput(z.object({ code: chosenCode.optional() }), arrangement);
  const members = arrangement.accountIds && [...new Set(arrangement.accountIds)];
  if (!team && !members?.length) throw invalidField("members", "A team needs a member.");
  const id = team?.id ?? newId(ctx.now);
  const accountIds = team?.accountIds ?? members?.slice(0, 1) ?? [];
  await ctx.db.batch([
    code !== undefined && chosenCodeMustBeFreeStep(ctx, id, code),
    team
      ? guard(anyRow(teams, theTeam(ctx.event, id)), teamRefusals.team_not_found())
      : createTeamStep(ctx, hackersOf(ctx, accountIds), id, {}),
    code !== undefined && ctx.db.update(teams).set({ code }).where(eq(teams.id, id)),
    members && setMembersStep(ctx, { id, accountIds }, members),
    auditStep(ctx, team ? "team.updated" : "team.created", { target: id }),
  ]);
  return id;
}

export async function disbandTeams(
  ctx: EventContext,
  chosen: readonly TeamRecord[],
): Promise<void> {
  authorize(ctx, all("teams:write"));
  const wereRead = hackersOf(
    ctx,
    chosen.flatMap(({ accountIds }) => accountIds),
  );
  const areMembers = allOf(
    isNotNull(registrations.teamId),
    inList(
      registrations.teamId,
      chosen.map(({ id }) => id),
    ),
  );
  const changed = teamRefusals.team_changed();
  await ctx.db.batch([
    guard(not(anyRow(registrations, areMembers, not(wereRead))), changed),
    guard(not(anyRow(registrations, wereRead, not(areMembers))), changed),
    leaveTeamsStep(ctx, wereRead),
    auditStep(ctx, "team.disbanded", { details: { count: chosen.length } }),
  ]);
}
