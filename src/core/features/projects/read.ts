import { asc, eq, gt, ne, or, type SQL, sql } from "drizzle-orm";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { sharedRead } from "../../kernel/throttle/shared-reads.ts";
import { hasEnded, hasStarted } from "../../model/events/event.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { findOwn, inEvent } from "../../model/registrations/lookup.ts";
import { holderCame } from "../../model/registrations/ownership.ts";
import { isOnLeaderboard } from "../leaderboard/tables.ts";
import { profileNamed } from "../public-profiles/profiles.ts";
import { teamRefusals } from "../teams/refusals.ts";
import { teams } from "../teams/tables.ts";
import { takesPart } from "./entries.ts";
import { projectRefusals } from "./refusals.ts";
import { projects } from "./tables.ts";
import { type ProjectView, projectColumns, selectProjects } from "./view.ts";

function seesOthersWork(ctx: EventContext): boolean {
  return can(ctx, all("projects:read")) || hasEnded(ctx.event, ctx.now);
}

/** What the caller may see of other teams' work. Refuses while that is nothing. */
function visibleToCaller(ctx: EventContext): SQL {
  if (!seesOthersWork(ctx)) throw projectRefusals.event_not_ended();
  const wasExcluded = can(ctx, all("projects:write")) ? sql`${projects.excluded}` : undefined;
  return allOf(
    eq(projects.eventId, ctx.event.id),
    or(takesPart(ctx), isOnLeaderboard, wasExcluded),
  );
}

export function ownTeamId(ctx: EventContext): string {
  if (!hasStarted(ctx.event, ctx.now)) throw projectRefusals.event_not_started();
  return found(findOwn(ctx, HACKER)?.teamId, teamRefusals.not_in_team);
}

export async function getOwnProject(ctx: EventContext): Promise<ProjectView> {
  authorize(ctx, self("projects:read"));
  const isOwn = eq(projects.teamId, ownTeamId(ctx));
  const [project] = await selectProjects(ctx, allOf(isOwn, takesPart(ctx)));
  return found(project, projectRefusals.not_taking_part);
}

/** By its id, or by the username of its team's leader. */
export async function getProject(
  ctx: EventContext,
  which: { id: string } | { leader: string },
): Promise<ProjectView> {
  const matches =
    "id" in which
      ? eq(projects.id, which.id)
      : sql`${projects.teamId} = (select registrations.team_id from accounts, registrations, teams
          where ${profileNamed(which.leader)}
            and registrations.account_id = accounts.id and ${inEvent(ctx.event)}
            and teams.id = registrations.team_id and teams.leader_id = registrations.id
            and ${holderCame})`;
  const teamId = findOwn(ctx, HACKER)?.teamId;
  const isOwn = allOf(eq(projects.teamId, teamId ?? ""), takesPart(ctx));
  const seesOthers = seesOthersWork(ctx);
  const [project] = await selectProjects(
    ctx,
    allOf(matches, seesOthers ? visibleToCaller(ctx) : isOwn),
  );
  return found(
    project,
    seesOthers ? projectRefusals.project_not_found : projectRefusals.event_not_ended,
  );
}

async function readSlice(
  ctx: EventContext,
  where: SQL,
  slice: Slice,
): Promise<Counted<ProjectView>> {
  const { db } = ctx;
  const [items, counted] = await sharedRead(ctx, [
    db
      .select(projectColumns)
      .from(projects)
      .where(where)
      .orderBy(asc(projects.id))
      .limit(slice.limit)
      .offset(slice.offset),
    slice.withTotal && db.select({ total: sql<number>`count(*)` }).from(projects).where(where),
  ]);
  return { items, total: counted?.[0]?.total };
}

export function listProjects(
  ctx: EventContext,
  { track, includeEmpty }: { track?: string | undefined; includeEmpty?: boolean },
  slice: Slice,
): Promise<Counted<ProjectView>> {
  const where = allOf(
    visibleToCaller(ctx),
    includeEmpty ? undefined : ne(projects.title, ""),
    track === undefined
      ? undefined
      : sql`${track} in (select value from json_each(${projects.tracks}))`,
  );
  return readSlice(ctx, where, slice);
}

export type Entrant = Pick<ProjectView, "id" | "teamName" | "leader" | "members">;

/** Who is in the contest. In a reviewed event that says who was admitted, so it waits for the end. */
export async function listEntrants(ctx: EventContext, slice: Slice): Promise<Counted<Entrant>> {
  const { admission, openedAt } = ctx.event;
  const seesAll = seesOthersWork(ctx);
  if (admission !== "open" && !seesAll) throw projectRefusals.event_not_ended();
  const isPublic =
    seesAll || openedAt === null
      ? undefined
      : anyRow(teams, eq(teams.id, projects.teamId), gt(teams.createdAt, openedAt));
  const { items, total } = await readSlice(ctx, allOf(takesPart(ctx), isPublic), slice);
  return {
    items: items.map(({ id, teamName, leader, members }) => ({ id, teamName, leader, members })),
    total,
  };
}
