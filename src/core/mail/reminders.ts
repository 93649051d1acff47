import { isNull, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { HOUR } from "../../platform/time.ts";
import type { Context } from "../context.ts";
import { type EventFacts, withDefaults } from "../events/event.ts";
import { events } from "../events/tables.ts";
import { jobs } from "../outbox/tables.ts";
import { inEvent } from "../registrations/lookup.ts";
import { statusSql } from "../registrations/status.ts";
import { registrations } from "../registrations/tables.ts";
import { mailRegistrants } from "./send.ts";

/** Of each kind and event. The next run takes the rest. */
const MOST_PER_RUN = 25_000;

const REMINDERS = [
  {
    template: "application-reminder",
    setting: "applicationReminderHours",
    status: "draft",
    deadline: "applicationsCloseAt",
    since: registrations.createdAt,
  },
  {
    template: "rsvp-reminder",
    setting: "rsvpReminderHours",
    status: "accepted",
    deadline: "rsvpDeadlineAt",
    since: registrations.releasedAt,
  },
] as const;

function remind(ctx: Context, event: EventFacts, reminder: (typeof REMINDERS)[number]): Step {
  const { now } = ctx;
  const hours = event.settings[reminder.setting];
  if (hours === null) return undefined;
  const deadline = sql`coalesce(${registrations[reminder.deadline]}, ${event[reminder.deadline]})`;
  // One for each deadline, so that a new offer gets a reminder of its own.
  const onceKey = sql`(${reminder.template} || ':' || ${registrations.id} || ':' || cast(${deadline} as integer))`;
  const isDue = allOf(
    inEvent(event),
    sql`${deadline} between ${now} and ${now + hours * HOUR}`,
    sql`${statusSql(event, now)} = ${reminder.status}`,
    // Nobody needs reminding of what they began, or were offered, minutes ago.
    sql`coalesce(${reminder.since}, 0) <= ${now - HOUR}`,
    sql`not ${anyRow(jobs, sql`${jobs.onceKey} = ${onceKey}`)}`,
  );
  return mailRegistrants(ctx, sql`${isDue} limit ${MOST_PER_RUN}`, reminder.template, {
    bulk: true,
    onceKey,
    order: { optional: true, onlyWhile: reminder.status },
  });
}

export async function sendReminders(ctx: Context): Promise<void> {
  const isNotOver: SQL = sql`coalesce(${events.endsAt} > ${ctx.now}, 1)`;
  const rows = await ctx.db
    .select()
    .from(events)
    .where(allOf(isNull(events.deletedAt), isNotOver));
  for (const event of rows.map(withDefaults)) {
    await ctx.db.batch(REMINDERS.map((reminder) => remind(ctx, event, reminder)));
  }
}
