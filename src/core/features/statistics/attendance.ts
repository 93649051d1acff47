import { sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { checkpoints, scans } from "../door/tables.ts";
import type { Statistics } from "./schema.ts";
import { type Section, section } from "./section.ts";

type Totals = Omit<Statistics["attendance"], "checkpoints">;
type AtCheckpoint = Statistics["attendance"]["checkpoints"][number];

/** Covers every kind of registration: a guest eats too. */
export function attendanceSection({ event }: EventContext): Section<"attendance"> {
  const totals = sql`select
    (select count(${registrations.checkedInAt}) from ${registrations} where ${inEvent(event)}) as checkedIn,
    (select count(${scans.flag}) from ${scans}
      where ${scans.eventId} = ${event.id} and ${scans.undoneAt} is null) as flaggedScans`;
  const perCheckpoint = sql`
    select ${checkpoints.id}, ${checkpoints.key}, ${checkpoints.name},
      count(distinct ${scans.registrationId}) as people, count(${scans.id}) as scans
    from ${checkpoints}
    left join ${scans} on ${scans.checkpointId} = ${checkpoints.id} and ${scans.undoneAt} is null
    where ${checkpoints.eventId} = ${event.id}
    group by ${checkpoints.id} order by ${checkpoints.startsAt} nulls last, ${checkpoints.id}`;
  return section([rows<Totals>(totals), rows<AtCheckpoint>(perCheckpoint)], ([[counts], each]) => ({
    attendance: { ...(counts as Totals), checkpoints: each },
  }));
}
