import * as z from "zod";
import * as announcements from "../../core/features/day-of/announcements.ts";
import { feedStatusSchema } from "../../core/features/day-of/feed.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { instant } from "../../platform/time.ts";
import { paging, route } from "../framework/route.ts";

const ANNOUNCEMENTS = "/api/v1/events/{event}/announcements";

const access = [all("schedule:manage")] as const;

const announcementSchema = z
  .object({
    id: z.string(),
    source: z
      .enum(["hackdesk", "slack"])
      .meta(EXTENSIBLE)
      .describe("Only Hackdesk's own can be changed here."),
    text: z.string(),
    postedAt: instant,
    editedAt: instant.nullable(),
  })
  .meta({ id: "Announcement" });

const announcementBody = z.strictObject({ text: z.string().trim().min(1).max(4000) });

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
  handle: ({ ctx, body }) => announcements.createAnnouncement(ctx, body.text),
});

export const updateAnnouncement = route({
  method: "PATCH",
  path: `${ANNOUNCEMENTS}/{announcement}`,
  summary: "Correct an announcement",
  access,
  body: announcementBody,
  reply: announcementSchema,
  handle: ({ ctx, params, body }) =>
    announcements.updateAnnouncement(ctx, params.announcement, body.text),
});

export const deleteAnnouncement = route({
  method: "DELETE",
  path: `${ANNOUNCEMENTS}/{announcement}`,
  summary: "Delete an announcement",
  access,
  handle: ({ ctx, params }) => announcements.deleteAnnouncement(ctx, params.announcement),
});
