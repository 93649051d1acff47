import { z } from "zod";
import { all, self } from "../core/access/grants.ts";
import * as announcements from "../core/day-of/announcements.ts";
import { feedStatusSchema } from "../core/day-of/feed.ts";
import { scheduleAsICalendar } from "../core/day-of/icalendar.ts";
import * as schedule from "../core/day-of/schedule.ts";
import * as conversations from "../core/day-of/slack-conversations.ts";
import { invalidField } from "../core/refusals.ts";
import { idSchema } from "../platform/ids.ts";
import { emailAddress } from "../platform/text.ts";
import { instant } from "../platform/time.ts";
import { flag, paging, route } from "./framework/route.ts";

const SCHEDULE = "/api/v1/events/{event}/schedule";
const ANNOUNCEMENTS = "/api/v1/events/{event}/announcements";

const access = [all("schedule:manage")] as const;
const fields = schedule.scheduleFieldsSchema;

const itemSchema = z
  .object({
    id: z.string(),
    source: z.enum(["hackdesk", "google"]).describe("Only Hackdesk's own can be changed here."),
    title: z.string(),
    description: z.string(),
    location: z.string(),
    startsAt: instant,
    endsAt: fields.shape.endsAt,
    allDay: z.boolean(),
    editedAt: instant.nullable(),
  })
  .meta({ id: "ScheduleItem" });

const announcementSchema = z
  .object({
    id: z.string(),
    source: z.enum(["hackdesk", "slack"]).describe("Only Hackdesk's own can be changed here."),
    text: z.string(),
    postedAt: instant,
    editedAt: instant.nullable(),
  })
  .meta({ id: "Announcement" });

const announcementBody = z.strictObject({ text: z.string().trim().min(1).max(4000) });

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
  handle: ({ ctx, body }) => schedule.addScheduleItem(ctx, body),
});

export const updateScheduleItem = route({
  method: "PATCH",
  path: `${SCHEDULE}/{scheduleItem}`,
  summary: "Change an item of the schedule",
  access,
  body: fields.partial(),
  reply: itemSchema,
  handle: ({ ctx, params, body }) => schedule.editScheduleItem(ctx, params.scheduleItem, body),
});

export const deleteScheduleItem = route({
  method: "DELETE",
  path: `${SCHEDULE}/{scheduleItem}`,
  summary: "Take an item off the schedule",
  access,
  handle: ({ ctx, params }) => schedule.deleteScheduleItem(ctx, params.scheduleItem),
});

export const listAnnouncements = route({
  method: "GET",
  path: ANNOUNCEMENTS,
  summary: "List the newest announcements",
  access: "public",
  query: z.strictObject({ limit: paging.limit }),
  reply: z.object({ items: z.array(announcementSchema), feed: feedStatusSchema }),
  handle: ({ ctx, query }) => announcements.readAnnouncements(ctx, query),
});

export const createAnnouncement = route({
  method: "POST",
  path: ANNOUNCEMENTS,
  summary: "Post an announcement",
  access,
  body: announcementBody,
  status: 201,
  reply: announcementSchema,
  idempotent: true,
  handle: ({ ctx, body }) => announcements.postAnnouncement(ctx, body.text),
});

export const updateAnnouncement = route({
  method: "PATCH",
  path: `${ANNOUNCEMENTS}/{announcement}`,
  summary: "Correct an announcement",
  access,
  body: announcementBody,
  reply: announcementSchema,
  handle: ({ ctx, params, body }) =>
    announcements.editAnnouncement(ctx, params.announcement, body.text),
});

export const deleteAnnouncement = route({
  method: "DELETE",
  path: `${ANNOUNCEMENTS}/{announcement}`,
  summary: "Delete an announcement",
  access,
  handle: ({ ctx, params }) => announcements.deleteAnnouncement(ctx, params.announcement),
});

export const openSlackConversation = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/slack-conversations",
  summary: "Get a link to a Slack conversation with another registrant",
  access: [self("registrations:read")],
  body: z.strictObject({ email: emailAddress, registrationId: idSchema }).partial(),
  reply: z.object({ url: z.string() }),
  handle({ ctx, body: { email, registrationId } }) {
    if (email && !registrationId) return conversations.openSlackConversation(ctx, { email });
    if (registrationId && !email)
      return conversations.openSlackConversation(ctx, { registrationId });
    throw invalidField("email", "Give either email or registrationId.");
  },
});
