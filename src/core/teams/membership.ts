import { randomInt } from "node:crypto";
import { eq, isNotNull, isNull, ne, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, type Step } from "../../platform/batch.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import type { Context, EventContext } from "../context.ts";
import { HACKER } from "../forms/definition.ts";
import { createTeamProject } from "../projects/entries.ts";
import { invalidField, Refusal } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { registrations } from "../registrations/tables.ts";
import { teams } from "./tables.ts";

// No 0, 1, i, l or o: codes are read aloud and copied from screens.
const CODE_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz";

export function newTeamCode(length = 8): string {
  return Array.from({ length }, () => CODE_ALPHABET[randomInt(CODE_ALPHABET.length)]).join("");
}

export const codeMustBeFree = (): Step =>
  onViolation("teams.code, teams.event_id", new Refusal("team_changed"));

export const chosenCode = z.string().trim().toLowerCase().min(4).max(40);

/** A code that staff chose is their input to mend, where a random one is only drawn again. */
export function chosenCodeMustBeFree({ event }: EventContext, teamId: string, code: string): Step {
  const isTaken = anyRow(
    teams,
    eq(teams.code, code),
    eq(teams.eventId, event.id),
    ne(teams.id, teamId),
  );
  return guard(not(isTaken), invalidField("code", "Another team has this code."));
}

export function teamSize(teamId: string | SQL): SQL<number> {
  return sql`(select count(*) from ${registrations} as member where member.team_id = ${teamId})`;
}

/** Puts the one registration that `who` matches into a team that has room. It checks no right. */
export function enterTeam(ctx: EventContext, who: SQL, teamId: string | SQL): Step {
  const isEligible = allOf(eq(registrations.kind, HACKER), isNull(registrations.withdrawnAt));
  return [
    guard(anyRow(registrations, who), new Refusal("registration_not_found")),
    guard(anyRow(registrations, who, isEligible), new Refusal("cannot_join_teams")),
    guard(anyRow(registrations, who, isNull(registrations.teamId)), new Refusal("already_in_team")),
    guard(sql`${teamSize(teamId)} < ${ctx.event.maxTeamSize}`, new Refusal("team_full")),
    changeRegistrations(ctx, { action: "joinedTeam", scope: who, set: { teamId } }).steps,
  ];
}

export interface NewTeam {
  name?: string | undefined;
  open?: boolean | undefined;
  codeLength?: number | undefined;
}

/** Makes a team led by the one registration that `who` matches. It checks no right. */
export function foundTeam(ctx: EventContext, who: SQL, id: string, team: NewTeam): Step {
  return [
    codeMustBeFree(),
    ctx.db.insert(teams).values({
      id,
      eventId: ctx.event.id,
      name: team.name,
      open: team.open,
      code: newTeamCode(team.codeLength),
      // Where `who` matches nobody, `enterTeam` gives the refusal.
      leaderId: sql`coalesce((select ${registrations.id} from ${registrations} where ${who}), '')`,
      createdAt: ctx.now,
    }),
    enterTeam(ctx, who, id),
    createTeamProject(ctx, ctx.event.id, id),
  ];
}

/** Stands for the leader of an emptied team, from one statement of a batch to the next. */
const NOBODY = "";

/**
 * Takes any number of registrations out of their teams. The lead passes to the earliest-registered
 * member who stays, and a team left empty is deleted. It checks no right.
 *
 * `scope` is an indexed condition that does not mention `teamId`. Put this step before any that
 * makes `scope` false, such as a deletion.
 */
export function leaveTeams(ctx: Context, scope: SQL): Step {
  const { db } = ctx;
  const inATeam = isNotNull(registrations.teamId);
  const leaving = sql`(select ${registrations.id} from ${registrations} where ${allOf(scope, inATeam)})`;
  const heir = sql`(
    select min(member.id) from ${registrations} as member
    where member.team_id = ${teams.id} and member.id not in ${leaving})`;
  return [
    db
      .update(teams)
      .set({ leaderId: sql`coalesce(${heir}, ${NOBODY})` })
      .where(sql`${teams.leaderId} in ${leaving}`),
    changeRegistrations(ctx, { action: "leftTeam", scope, when: inATeam, set: { teamId: null } })
      .steps,
    db.delete(teams).where(eq(teams.leaderId, NOBODY)),
  ];
}
