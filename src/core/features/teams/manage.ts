import { eq, not, or } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { throttleChangeStep } from "../../kernel/throttle/changes.ts";
import { nextVersionSql, versionMustBeStep } from "../../kernel/versions.ts";
import { registrationMustStep, theRegistration } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { isAbsent, isCallerComing } from "./absent.ts";
import { ownMembership } from "./join.ts";
import {
  chosenCodeMustBeFreeStep,
  codeMustBeFreeStep,
  createTeamStep,
  enterTeamStep,
  leaveTeamsStep,
  type NewTeam,
  newTeamCode,
} from "./membership.ts";
import { storedTeamName } from "./names.ts";
import { selectTeams, type Team, theTeam } from "./read.ts";
import { teamRefusals } from "./refusals.ts";
import { teams } from "./tables.ts";
import type { TeamChange } from "./window.ts";

/** The caller's team, or any team by its id, which only staff may name. */
export type TeamRef = "own" | { id: string };

interface Act {
  details?: object;
  change?: TeamChange;
  /** A member who is coming may do it without leading, if this registration is absent. */
  overAbsent?: string | typeof teams.leaderId | undefined;
}

/** The team's id, and the steps that let the caller act on it: a member's guards, or an audit row. */
function actOnTeam(
  ctx: EventContext,
  ref: TeamRef,
  action: `team.${string}`,
  { details, change, overAbsent }: Act = {},
): { id: string; permit: Step } {
  if (ref === "own") {
    const { id, teamId, holds } = ownMembership(ctx, change);
    const stepsIn =
      overAbsent !== undefined && isCallerComing(ctx)
        ? anyRow(
            registrations,
            eq(registrations.id, overAbsent),
            eq(registrations.teamId, teamId),
            isAbsent(ctx),
          )
        : undefined;
    const mayAct = anyRow(teams, eq(teams.id, teamId), or(eq(teams.leaderId, id), stepsIn));
    const leads = guard(mayAct, teamRefusals.not_team_leader());
    return { id: teamId, permit: [holds, leads, throttleChangeStep(ctx)] };
  }
  authorize(ctx, all("teams:write"));
  const exists = guard(anyRow(teams, theTeam(ctx.event, ref.id)), teamRefusals.team_not_found());
  return { id: ref.id, permit: [exists, auditStep(ctx, action, { target: ref.id, details })] };
}

async function commit(ctx: EventContext, id: string, steps: Step): Promise<Team> {
  const [, [team]] = await ctx.db.batch([steps, selectTeams(ctx, theTeam(ctx.event, id))]);
  return found(team, teamRefusals.team_not_found);
}

const mustBeMemberStep = (teamId: string, registrationId: string): Step =>
  registrationMustStep(
    registrationId,
    eq(registrations.teamId, teamId),
    teamRefusals.member_not_found,
  );

/** Staff start a team for someone, whatever the time. */
export function createTeam(
  ctx: EventContext,
  { leaderId, ...team }: NewTeam & { leaderId: string },
): Promise<Team> {
  authorize(ctx, all("teams:write"));
  const id = newId(ctx.now);
  return commit(ctx, id, [
    createTeamStep(ctx, theRegistration(ctx.event, leaderId), id, team),
    auditStep(ctx, "team.created", { target: id }),
  ]);
}

export function updateTeam(
  ctx: EventContext,
  ref: TeamRef,
  { version, ...changes }: Partial<Pick<Team, "name" | "open" | "leaderId" | "version">>,
): Promise<Team> {
  const fields = Object.keys(changes);
  const movesOnlyLead = fields.length === 1 && changes.leaderId !== undefined;
  const { id, permit } = actOnTeam(ctx, ref, "team.updated", {
    details: { fields },
    ...(movesOnlyLead && { change: "steppingBack", overAbsent: teams.leaderId }),
  });
  const isIt = eq(teams.id, id);
  const set = { ...changes, name: storedTeamName(changes.name), version: nextVersionSql(teams) };
  return commit(ctx, id, [
    permit,
    versionMustBeStep(teams, isIt, version),
    changes.leaderId !== undefined && mustBeMemberStep(id, changes.leaderId),
    fields.length > 0 && ctx.db.update(teams).set(set).where(isIt),
  ]);
}

export function renewTeamCode(ctx: EventContext, ref: TeamRef, codeLength?: number): Promise<Team> {
  const { id, permit } = actOnTeam(ctx, ref, "team.codeRenewed");
  const code = newTeamCode(codeLength);
  const renew = ctx.db.update(teams).set({ code }).where(eq(teams.id, id));
  return commit(ctx, id, [permit, codeMustBeFreeStep(), renew]);
}

/** Staff choose a code, in the spelling that `chosenCode` gives. */
export function setTeamCode(ctx: EventContext, id: string, code: string): Promise<Team> {
  const { permit } = actOnTeam(ctx, { id }, "team.codeRenewed");
  const change = ctx.db.update(teams).set({ code }).where(eq(teams.id, id));
  return commit(ctx, id, [permit, chosenCodeMustBeFreeStep(ctx, id, code), change]);
}

export function addMember(ctx: EventContext, id: string, registrationId: string): Promise<Team> {
  const { permit } = actOnTeam(ctx, { id }, "team.memberAdded", { details: { registrationId } });
  return commit(ctx, id, [
    permit,
    enterTeamStep(ctx, theRegistration(ctx.event, registrationId), id),
  ]);
}

export async function removeMember(
  ctx: EventContext,
  ref: TeamRef,
  registrationId: string,
): Promise<void> {
  const { id, permit } = actOnTeam(ctx, ref, "team.memberRemoved", {
    details: { registrationId },
    overAbsent: registrationId,
  });
  await ctx.db.batch([
    permit,
    mustBeMemberStep(id, registrationId),
    leaveTeamsStep(ctx, eq(registrations.id, registrationId)),
  ]);
}

/** Gives the registrations that were in the team. */
export async function disbandTeam(ctx: EventContext, ref: TeamRef): Promise<string[]> {
  const { id, permit } = actOnTeam(ctx, ref, "team.disbanded");
  // Match them by id: the history is written after the change, when they are no longer in the team.
  const isMember = eq(registrations.teamId, id);
  const members = await ctx.db.select({ id: registrations.id }).from(registrations).where(isMember);
  const ids = members.map((member) => member.id);
  const wasRead = inList(registrations.id, ids);
  const changed = teamRefusals.team_changed();
  await ctx.db.batch([
    permit,
    guard(not(anyRow(registrations, isMember, not(wasRead))), changed),
    guard(not(anyRow(registrations, wasRead, not(isMember))), changed),
    leaveTeamsStep(ctx, wasRead),
  ]);
  return ids;
}
