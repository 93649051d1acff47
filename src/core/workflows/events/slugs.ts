import { eq, not, type SQL, sql } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, inList, insertSelect } from "../../../platform/sql.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import type { Refusal } from "../../kernel/refusals.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Effect } from "../../model/events/effects.ts";
import type { Event } from "../../model/events/event.ts";
import { eventRefusals } from "../../model/events/refusals.ts";
import { events, formerSlugs } from "../../model/events/tables.ts";

function slugTaken(message: string): Refusal {
  return eventRefusals.slug_taken({ message, errors: [{ field: "slug", code: "taken", message }] });
}

/** The row of `formerSlugs` in scope leads to an event that the caller manages. */
function mayGiveAway({ caller }: Context): SQL {
  const needed = all("events:manage");
  if (can({ caller }, needed)) return sql`1`;
  const worksAt = "roles" in caller ? caller.roles.flatMap(({ eventId }) => eventId ?? []) : [];
  const managed = worksAt.filter((id) => can({ caller, event: { id } }, needed));
  return inList(formerSlugs.eventId, managed);
}

/** Goes before the write that gives an event this slug. The one that it had keeps leading to it. */
export function takeSlugStep(ctx: Context, eventId: string, slug: string): Step {
  const isFormer = eq(formerSlugs.slug, slug);
  const isRenamed = allOf(eq(events.id, eventId), not(eq(events.slug, slug)));
  return [
    onViolation("events.slug", slugTaken("Another event has this short name.")),
    guard(
      not(anyRow(formerSlugs, isFormer, not(mayGiveAway(ctx)))),
      slugTaken("Another event had this short name, and its old links still use it."),
    ),
    ctx.db.delete(formerSlugs).where(isFormer),
    insertSelect(
      formerSlugs,
      { slug: events.slug, eventId },
      sql`from ${events} where ${isRenamed}`,
    ),
  ];
}

/** Call it only once `takeSlugStep` has let the caller have the slug. */
export async function forecastSlugUnchecked(
  { db, event }: EventContext,
  after: Event,
): Promise<Effect[]> {
  if (after.slug === event.slug) return [];
  const [other] = await db
    .select({ name: events.name })
    .from(formerSlugs)
    .innerJoin(events, eq(events.id, formerSlugs.eventId))
    .where(allOf(eq(formerSlugs.slug, after.slug), not(eq(events.id, event.id))));
  if (!other) return [];
  const message = `Old links to ${other.name} use this short name. They will lead here instead.`;
  return [{ code: "slug_taken_over", message }];
}
