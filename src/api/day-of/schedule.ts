import * as z from "zod";
import { feedStatusSchema } from "../../core/features/day-of/feed.ts";
import { scheduleAsICalendar } from "../../core/features/day-of/icalendar.ts";
import * as schedule from "../../core/features/day-of/schedule.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { instant } from "../../platform/time.ts";
import { flag, route } from "../framework/route.ts";

const SCHEDULE = "/api/v1/events/{event}/schedule";

const access = [all("schedule:manage")] as const;
const fields = schedule.scheduleFieldsSchema;

const itemSchema = z
  .object({
    id: z.string(),
    source: z
      .enum(["hackdesk", "google"])
      .meta(EXTENSIBLE)
      .describe("Only Hackdesk's own can be changed here."),
    title: z.string(),
    description: z.string(),
    location: z.string(),
    startsAt: instant,
    endsAt: fields.shape.endsAt,
    allDay: z.boolean(),
    editedAt: instant.nullable(),
  })
  .meta({ id: "ScheduleItem" });

export const getSchedule = route({
  method: "GET",
  path: SCHEDULE,
  summary: "Get the schedule",
  access: "public",
  query: z.strictObject({ upcoming: flag.describe("Leaves out what is over.") }),
  reply: z.object({ items: z.array(itemSchema), feed: feedStatusSchema }),
  handle: ({ ctx, query }) => schedule.readSchedule(ctx, query),
});

export const getScheduleAsICalendar = route({
  method: "GET",
  path: `${SCHEDULE}.ics`,
  summary: "Subscribe to the schedule in a calendar app",
  access: "public",
  reply: ["text/calendar"],
  handle: async ({ ctx }) =>
    new Response(await scheduleAsICalendar(ctx), {
      headers: { "content-type": "text/calendar; charset=utf-8" },
    }),
});

export const createScheduleItem = route({
  method: "POST",
  path: SCHEDULE,
  summary: "Add to the schedule",
  access,
  body: fields.partial({ description: true, location: true, endsAt: true }),
  status: 201,
  reply: itemSchema,
  handle: ({ ctx, body }) => schedule.createScheduleItem(ctx, body),
});

export const updateScheduleItem = route({
  method: "PATCH",
  path: `${SCHEDULE}/{scheduleItem}`,
  summary: "Change an item of the schedule",
  access,
  body: fields.partial(),
  reply: itemSchema,
  handle: ({ ctx, params, body }) => schedule.updateScheduleItem(ctx, params.scheduleItem, body),
});

export const deleteScheduleItem = route({
  method: "DELETE",
  path: `${SCHEDULE}/{scheduleItem}`,
  summary: "Take an item off the schedule",
  access,
  handle: ({ ctx, params }) => schedule.deleteScheduleItem(ctx, params.scheduleItem),
});
