import { randomInt } from "node:crypto";
import { eq, isNotNull, isNull, ne, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { isComingSql } from "../../model/registrations/seats.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { projects } from "../projects/tables.ts";
import { storedTeamName } from "./names.ts";
import { teamRefusals } from "./refusals.ts";
import { teams } from "./tables.ts";

// No 0, 1, i, l or o: codes are read aloud and copied from screens.
const CODE_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz";

export function newTeamCode(length = 8): string {
  return Array.from({ length }, () => CODE_ALPHABET[randomInt(CODE_ALPHABET.length)]).join("");
}

export const codeMustBeFreeStep = (): Step =>
  onViolation("teams.code, teams.event_id", teamRefusals.team_changed());

export const chosenCode = z.string().trim().toLowerCase().min(4).max(40);

/** A taken code that staff chose is an input error. A taken random code only needs another try. */
export function chosenCodeMustBeFreeStep(
  { event }: EventContext,
  teamId: string,
  code: string,
): Step {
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

/** Puts the one registration that `who` matches into a team that has room. */
export function enterTeamStep(ctx: EventContext, who: SQL, teamId: string | SQL): Step {
  const isEligible = allOf(eq(registrations.kind, HACKER), isNull(registrations.withdrawnAt));
  return [
    guard(anyRow(registrations, who), registrationRefusals.registration_not_found()),
    guard(anyRow(registrations, who, isEligible), teamRefusals.cannot_join_teams()),
    guard(anyRow(registrations, who, isNull(registrations.teamId)), teamRefusals.already_in_team()),
    guard(sql`${teamSize(teamId)} < ${ctx.event.maxTeamSize}`, teamRefusals.team_full()),
    changeRegistrationsStep(ctx, { action: "joinedTeam", scope: who, set: { teamId } }),
  ];
}

export interface NewTeam {
  name?: string | undefined;
  open?: boolean | undefined;
  codeLength?: number | undefined;
}

/**
 * A team has its empty project from its first day, and `takesPart` says from when that counts. So
 * the start of an event needs no job to run on time.
 */
function createTeamProjectStep({ db }: Runtime, eventId: string, teamId: string): Step {
  return db.insert(projects).values({ id: teamId, eventId, teamId });
}

/** Makes a team led by the one registration that `who` matches. */
export function createTeamStep(ctx: EventContext, who: SQL, id: string, team: NewTeam): Step {
  return [
    codeMustBeFreeStep(),
    ctx.db.insert(teams).values({
      id,
      eventId: ctx.event.id,
      name: storedTeamName(team.name),
      open: team.open,
      code: newTeamCode(team.codeLength),
      // Where `who` matches nobody, `enterTeamStep` gives the refusal.
      leaderId: sql`coalesce((select ${registrations.id} from ${registrations} where ${who}), '')`,
      createdAt: ctx.now,
    }),
    enterTeamStep(ctx, who, id),
    createTeamProjectStep(ctx, ctx.event.id, id),
  ];
}

/** Stands for the leader of an emptied team, from one statement of a batch to the next. */
const NOBODY = "";

/**
 * Takes any number of registrations out of their teams. The lead passes to the earliest-registered
 * member who stays, those who are coming first. A team left empty is deleted.
 *
 * `scope` is an indexed condition that does not mention `teamId`. Put this step before any that
 * makes `scope` false, such as a deletion.
 */
export function leaveTeamsStep(ctx: Context, scope: SQL): Step {
  const { db } = ctx;
  const inATeam = isNotNull(registrations.teamId);
  const leaving = sql`(select ${registrations.id} from ${registrations} where ${allOf(scope, inATeam)})`;
  const heir = sql`(
    select member.id from ${registrations} as member
    where member.team_id = ${teams.id} and member.id not in ${leaving}
    order by ${isComingSql("member")} desc, member.id limit 1)`;
  return [
    db
      .update(teams)
      .set({ leaderId: sql`coalesce(${heir}, ${NOBODY})`, version: nextVersionSql(teams) })
      .where(sql`${teams.leaderId} in ${leaving}`),
    changeRegistrationsStep(ctx, {
      action: "leftTeam",
      scope,
      when: inATeam,
      set: { teamId: null },
    }),
    db.delete(teams).where(eq(teams.leaderId, NOBODY)),
  ];
}
