import { asc, count, eq, isNull, not } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { type ContestTime, listedContests } from "../../model/events/contests.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { isWithheld } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Team, teamColumns } from "./read.ts";
import { teams } from "./tables.ts";

interface Membership {
  event: Pick<EventRow, "slug" | "name" | "startsAt" | "endsAt">;
  team: Team;
}

/** The caller's teams in open events, by start. */
export async function listOwnTeams(
  ctx: Context,
  when: ContestTime,
  slice: Slice,
): Promise<Counted<Membership>> {
  authorize(ctx, self("teams:read"));
  const { db } = ctx;
  const { slug, name, startsAt, endsAt } = events;
  const isOwn = allOf(
    eq(registrations.accountId, requireAccount(ctx).id),
    isNull(registrations.deletedAt),
    not(isWithheld),
  );
  const isListed = allOf(eq(events.id, teams.eventId), listedContests(ctx, when));
  const [items, [counted]] = await db.batch([
    db
      .select({ event: { slug, name, startsAt, endsAt }, team: teamColumns })
      .from(registrations)
      .innerJoin(teams, eq(teams.id, registrations.teamId))
      .innerJoin(events, isListed)
      .where(isOwn)
      .orderBy(asc(startsAt), asc(slug))
      .limit(slice.limit)
      .offset(slice.offset),
    db
      .select({ total: count() })
      .from(registrations)
      .innerJoin(teams, eq(teams.id, registrations.teamId))
      .innerJoin(events, isListed)
      .where(isOwn),
  ]);
  return { items, total: counted?.total };
}
