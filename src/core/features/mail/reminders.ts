import { isNull, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { HOUR } from "../../../platform/time.ts";
import type { Context } from "../../kernel/context.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { mailSettings } from "./settings.ts";

/** Of each kind and event. The next run takes the rest. */
const MAX_PER_RUN = 25_000;

export const REMINDERS = [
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

function remindStep(ctx: Context, event: EventRow, reminder: (typeof REMINDERS)[number]): Step {
  const { now } = ctx;
  const hours = mailSettings.of(event)[reminder.setting];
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
  return mailRegistrantsStep(ctx, sql`${isDue} limit ${MAX_PER_RUN}`, reminder.template, {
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
  for (const event of rows) {
    await ctx.db.batch(REMINDERS.map((reminder) => remindStep(ctx, event, reminder)));
  }
}
