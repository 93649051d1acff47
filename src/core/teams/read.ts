import { eq, gt, type SQL, sql } from "drizzle-orm";
import { idSchema } from "../../platform/ids.ts";
import { allOf, parsedJson } from "../../platform/sql.ts";
import { authorize, can } from "../access/authorize.ts";
import { all, self } from "../access/grants.ts";
import { accounts } from "../accounts/tables.ts";
import type { EventContext } from "../context.ts";
import { HACKER } from "../forms/definition.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../paging.ts";
import { found } from "../refusals.ts";
import { answerSql } from "../registrations/answers-sql.ts";
import { findOwn, type Read } from "../registrations/lookup.ts";
import { registrations } from "../registrations/tables.ts";
import { teamSize } from "./membership.ts";
import { teams } from "./tables.ts";

export interface Member {
  /** The member's registration. */
  id: string;
  /** Empty until they have given one. */
  name: string;
  username: string | null;
}

export type Team = typeof teams.$inferSelect & { members: Member[] };

const namePart = (key: "firstName" | "lastName"): SQL =>
  sql`coalesce(${answerSql(key)}, ${accounts.profile} ->> ${key}, '')`;

const members = parsedJson<Member[]>(sql`(
  select json_group_array(json_object('id', id, 'name', name, 'username', username)) from (
    select ${registrations.id} as id, ${accounts.username} as username,
      trim(${namePart("firstName")} || ' ' || ${namePart("lastName")}) as name
    from ${registrations} join ${accounts} on ${accounts.id} = ${registrations.accountId}
    where ${registrations.teamId} = ${teams.id} order by ${registrations.id}))`);

export function theTeam(event: { id: string }, id: string | SQL): SQL {
  return allOf(eq(teams.id, id), eq(teams.eventId, event.id));
}

/** Await it, or put it in a batch to read back what the batch wrote. It checks no right. */
export function selectTeams({ db }: EventContext, where: SQL, limit = 1): Read<Team> {
  const { id, eventId, name, code, leaderId, open, createdAt } = teams;
  return db
    .select({ id, eventId, name, code, leaderId, open, createdAt, members })
    .from(teams)
    .where(where)
    .orderBy(id)
    .limit(limit);
}

export async function getOwnTeam(ctx: EventContext): Promise<Team> {
  authorize(ctx, self("teams:read"));
  const id = found(findOwn(ctx, HACKER)?.teamId, "not_in_team");
  const [team] = await selectTeams(ctx, theTeam(ctx.event, id));
  return found(team, "not_in_team");
}

type StaffTeam = Omit<Team, "code"> & { code?: string };

/** A code lets its holder join, so staff who may only read do not get it. */
function forStaff(ctx: EventContext, { code, ...team }: Team): StaffTeam {
  return can(ctx, all("teams:write")) ? { ...team, code } : team;
}

export async function getTeam(ctx: EventContext, id: string): Promise<StaffTeam> {
  authorize(ctx, all("teams:read"));
  const [team] = await selectTeams(ctx, theTeam(ctx.event, id));
  return forStaff(ctx, found(team, "team_not_found"));
}

async function pageOfTeams(ctx: EventContext, page: PageRequest, only?: SQL): Promise<Page<Team>> {
  const after = readCursor(page, idSchema);
  const where = allOf(
    eq(teams.eventId, ctx.event.id),
    only,
    after ? gt(teams.id, after) : undefined,
  );
  return toPage(await selectTeams(ctx, where, page.limit + 1), page, ({ id }) => id);
}

export async function listTeams(ctx: EventContext, page: PageRequest): Promise<Page<StaffTeam>> {
  authorize(ctx, all("teams:read"));
  const { items, nextCursor } = await pageOfTeams(ctx, page);
  return { items: items.map((team) => forStaff(ctx, team)), nextCursor };
}

export interface OpenTeam extends Pick<Team, "id" | "name" | "code"> {
  size: number;
  freePlaces: number;
  leaderUsername: string | null;
}

/** Open teams that have room. Whoever is searching is not yet a member, so gets no names. */
export async function listOpenTeams(ctx: EventContext, page: PageRequest): Promise<Page<OpenTeam>> {
  authorize(ctx, self("teams:read"));
  const { maxTeamSize } = ctx.event;
  const hasRoom = sql`${teamSize(sql`${teams.id}`)} < ${maxTeamSize}`;
  const { items, nextCursor } = await pageOfTeams(ctx, page, allOf(eq(teams.open, true), hasRoom));
  const summarise = ({ id, name, code, leaderId, members }: Team): OpenTeam => ({
    id,
    name,
    code,
    size: members.length,
    freePlaces: maxTeamSize - members.length,
    leaderUsername: members.find((member) => member.id === leaderId)?.username ?? null,
  });
  return { items: items.map(summarise), nextCursor };
}
