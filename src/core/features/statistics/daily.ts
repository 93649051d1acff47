import { TZDate } from "@date-fns/tz";
import { sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { MINUTE } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { ofKind } from "./funnel.ts";
import { MILESTONES, type Statistics } from "./schema.ts";
import { countsBy, type Section, section } from "./section.ts";

// SQLite knows no time zones. Every zone's midnight falls on a quarter hour, so it counts by those.
const QUARTER_HOUR = sql.raw(String(15 * MINUTE));

interface Quarter {
  at: number;
  /** A position in `MILESTONES`. */
  milestone: number;
  people: number;
}

/** `quarters` must be in order of time. */
function byDay(quarters: Quarter[], timeZone: string): Statistics["daily"] {
  const days: Statistics["daily"] = [];
  let added = countsBy(MILESTONES, () => 0);
  let total = { ...added };
  let dayEndsAt = -Infinity;
  for (const { at, milestone, people } of quarters) {
    if (at >= dayEndsAt) {
      const local = new TZDate(at, timeZone);
      dayEndsAt = +new TZDate(local.getFullYear(), local.getMonth(), local.getDate() + 1, timeZone);
      added = countsBy(MILESTONES, () => 0);
      total = { ...total };
      days.push({ date: local.toISOString().slice(0, 10), added, total });
    }
    const name = MILESTONES[milestone] as (typeof MILESTONES)[number];
    added[name] += people;
    total[name] += people;
  }
  return days;
}

export function dailySection(ctx: EventContext, kind: string): Section<"daily"> {
  const { createdAt, submittedAt, rsvp, rsvpAt, withdrawnAt, checkedInAt } = registrations;
  const confirmedAt = sql`iif(${rsvp} = 'yes' and ${withdrawnAt} is null, ${rsvpAt}, null)`;
  const quarters = sql`
    select reached.value / ${QUARTER_HOUR} * ${QUARTER_HOUR} as at, reached.key as milestone,
      count(*) as people
    from ${registrations} cross join
      json_each(json_array(${createdAt}, ${submittedAt}, ${confirmedAt}, ${checkedInAt})) as reached
    where ${ofKind(ctx, kind)} and reached.value is not null
    group by 1, 2 order by 1`;
  return section([rows<Quarter>(quarters)], ([found]) => ({
    daily: byDay(found, ctx.event.timeZone),
  }));
}
