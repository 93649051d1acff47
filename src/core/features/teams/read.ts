import { count, eq, getTableColumns, gt, type SQL, sql } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, parsedJson } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import {
  type Counted,
  type Page,
  type PageRequest,
  readCursor,
  type Slice,
  toPage,
} from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { sharedRead } from "../../kernel/throttle/shared-reads.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { findOwn, type Read } from "../../model/registrations/lookup.ts";
import { holderCame, profileIf, usernameIf } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { isAbsent, isCallerComing } from "./absent.ts";
import { teamSize } from "./membership.ts";
import { isShownMember, isShownTeam } from "./need-to-know.ts";
import { teamRefusals } from "./refusals.ts";
import { teamNameSql, teams } from "./tables.ts";

interface Member {
  /** The member's registration. */
  id: string;
  /** Empty until they have given one. */
  name: string;
  username: string | null;
  /** Only in one's own team, and only for someone who is coming. */
  absent?: boolean;
}

export type Team = typeof teams.$inferSelect & { members: Member[] };

const namePart = (key: "firstName" | "lastName"): SQL =>
  sql`coalesce(${answerSql(key)}, ${profileIf(holderCame)} ->> ${key}, '')`;

/** For the rows of `registrations` and `accounts` in scope. */
export const memberNameSql: SQL = sql`trim(${namePart("firstName")} || ' ' || ${namePart("lastName")})`;

const membersWhere = (isShown: SQL): SQL<Member[]> =>
  parsedJson(sql`(
  select json_group_array(json_object('id', id, 'name', name, 'username', username)) from (
    select ${registrations.id} as id, ${usernameIf(holderCame)} as username,
      ${memberNameSql} as name
    from ${registrations} join ${accounts} on ${accounts.id} = ${registrations.accountId}
    where ${registrations.teamId} = ${teams.id} and ${isShown} order by ${registrations.id}))`);

export const teamColumns = {
  ...getTableColumns(teams),
  name: teamNameSql,
  members: membersWhere(allOf()),
};

export function theTeam(event: { id: string }, id: string | SQL): SQL {
  return allOf(eq(teams.id, id), eq(teams.eventId, event.id));
}

/** Await it, or put it in a batch to read back what the batch wrote. */
export function selectTeams({ db }: EventContext, where: SQL, limit = 1): Read<Team> {
  return db.select(teamColumns).from(teams).where(where).orderBy(teams.id).limit(limit);
}

export async function getOwnTeam(ctx: EventContext): Promise<Team> {
  authorize(ctx, self("teams:read"));
  const id = found(findOwn(ctx, HACKER)?.teamId, teamRefusals.not_in_team);
  const [[stored], absent] = await ctx.db.batch([
    selectTeams(ctx, theTeam(ctx.event, id)),
    isCallerComing(ctx) &&
      ctx.db
        .select({ id: registrations.id })
        .from(registrations)
        .where(allOf(eq(registrations.teamId, id), isAbsent(ctx))),
  ]);
  const team = found(stored, teamRefusals.not_in_team);
  const marked = (member: Member): Member =>
    absent?.some((one) => one.id === member.id) ? { ...member, absent: true } : member;
  return { ...team, members: team.members.map(marked) };
}

type StaffTeam = Omit<Team, "code"> & { code?: string };

/** A code lets its holder join, so staff who may only read do not get it. */
function forStaff(ctx: EventContext, { code, ...team }: Team): StaffTeam {
  return can(ctx, all("teams:write")) ? { ...team, code } : team;
}

function selectForStaff(ctx: EventContext, where: SQL, limit = 1): Read<Team> {
  return ctx.db
    .select({ ...teamColumns, members: membersWhere(isShownMember(ctx)) })
    .from(teams)
    .where(allOf(where, isShownTeam(ctx)))
    .orderBy(teams.id)
    .limit(limit);
}

export async function getTeam(ctx: EventContext, id: string): Promise<StaffTeam> {
  authorize(ctx, all("teams:read"));
  const [team] = await selectForStaff(ctx, theTeam(ctx.event, id));
  return forStaff(ctx, found(team, teamRefusals.team_not_found));
}

export async function listTeams(ctx: EventContext, page: PageRequest): Promise<Page<StaffTeam>> {
  authorize(ctx, all("teams:read"));
  const where = allOf(
    eq(teams.eventId, ctx.event.id),
    gt(teams.id, readCursor(page, idSchema) ?? ""),
  );
  const listed = await selectForStaff(ctx, where, page.limit + 1);
  return toPage(
    listed.map((team) => forStaff(ctx, team)),
    page,
    ({ id }) => id,
  );
}

export interface OpenTeam extends Pick<Team, "id" | "name" | "code"> {
  size: number;
  freePlaces: number;
  leaderUsername: string | null;
  usernames: string[];
}

/**
 * Open teams that have room. Whoever is searching is not yet a member, so gets no real names. In an
 * open event, where taking part is public, anyone may look.
 */
export async function listOpenTeams(ctx: EventContext, slice: Slice): Promise<Counted<OpenTeam>> {
  const { db, event } = ctx;
  if (event.admission !== "open") authorize(ctx, self("teams:read"));
  const hasRoom = sql`${teamSize(sql`${teams.id}`)} < ${event.maxTeamSize}`;
  const where = allOf(eq(teams.eventId, event.id), eq(teams.open, true), hasRoom);
  const [listed, counted] = await sharedRead(ctx, [
    db
      .select(teamColumns)
      .from(teams)
      .where(where)
      .orderBy(teams.id)
      .limit(slice.limit)
      .offset(slice.offset),
    slice.withTotal && db.select({ total: count() }).from(teams).where(where),
  ]);
  const summarise = ({ id, name, code, leaderId, members, createdAt }: Team): OpenTeam => {
    const named = createdAt > (event.openedAt ?? 0) ? members : [];
    return {
      id,
      name,
      code,
      size: members.length,
      freePlaces: event.maxTeamSize - members.length,
      leaderUsername: named.find((member) => member.id === leaderId)?.username ?? null,
      usernames: named.flatMap(({ username }) => username ?? []),
    };
  };
  return { items: listed.map(summarise), total: counted?.[0]?.total };
}
