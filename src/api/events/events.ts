import * as z from "zod";
import { all } from "../../core/kernel/rights/grants.ts";
import { eventFieldsSchema } from "../../core/workflows/events/fields.ts";
import * as manage from "../../core/workflows/events/manage.ts";
import * as read from "../../core/workflows/events/read.ts";
import { setEventDeleted } from "../../core/workflows/events/removal.ts";
import { eventSettingsSchema } from "../../core/workflows/events/settings.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { PRESETS, presetsNamed } from "../../presets/index.ts";
import { deletedChoice, pageOf, paging, route } from "../framework/route.ts";

const eventSchema = z
  .object({
    id: idSchema,
    ...eventFieldsSchema.shape,
    settings: z.object(eventSettingsSchema.shape),
    prizeTracks: z.array(z.string()).describe("`settings.prizeTracks`, which anyone may read."),
    seatsTaken: z.int(),
    createdAt: instant,
    deletedAt: instant.nullable(),
  })
  .partial({
    brief: true,
    settings: true,
    seatsTaken: true,
    waitlistSize: true,
    waitlistCutoffAt: true,
  })
  .meta({ id: "Event" });

export const listEvents = route({
  method: "GET",
  path: "/api/v1/events",
  summary: "List events",
  access: "public",
  query: z.strictObject({
    deleted: deletedChoice.describe("Deleted events are listed for those who manage them."),
    ...paging,
  }),
  reply: pageOf(eventSchema),
  handle: ({ ctx, query }) => read.listEvents(ctx, query),
});

export const createEvent = route({
  method: "POST",
  path: "/api/v1/events",
  summary: "Create an event",
  description: "It becomes the current event if the deployment has none.",
  access: [all("events:create")],
  body: eventFieldsSchema.partial().extend({
    slug: eventFieldsSchema.shape.slug,
    name: eventFieldsSchema.shape.name,
    presets: z
      .array(z.string())
      .max(20)
      .default(["mlh"])
      .describe("Whose forms and rules it gets."),
  }),
  status: 201,
  reply: eventSchema,
  async handle({ ctx, body: { presets, ...fields } }) {
    return read.viewEvent(ctx, await manage.createEvent(ctx, fields, presetsNamed(presets)));
  },
});

export const getEvent = route({
  method: "GET",
  path: "/api/v1/events/{event}",
  summary: "Get an event",
  access: "public",
  reply: eventSchema,
  handle: ({ ctx }) => read.viewEvent(ctx, ctx.event),
});

export const updateEvent = route({
  method: "PATCH",
  path: "/api/v1/events/{event}",
  summary: "Change an event",
  description: "`settings` is merged with the stored settings.",
  access: [all("events:manage")],
  body: eventFieldsSchema.partial(),
  reply: eventSchema,
  handle: async ({ ctx, body }) => read.viewEvent(ctx, await manage.updateEvent(ctx, body)),
});

export const deleteEvent = route({
  method: "DELETE",
  path: "/api/v1/events/{event}",
  summary: "Delete an event",
  description: "It keeps its data and its slug, and can be restored.",
  access: [all("events:manage")],
  handle: ({ ctx }) => setEventDeleted(ctx, true),
});

export const restoreEvent = route({
  method: "POST",
  path: "/api/v1/events/{event}/restore",
  summary: "Restore a deleted event",
  access: [all("events:manage")],
  reply: eventSchema,
  handle: async ({ ctx }) => read.viewEvent(ctx, await setEventDeleted(ctx, false)),
});

export const listPresets = route({
  method: "GET",
  path: "/api/v1/presets",
  summary: "List the presets that can set up an event",
  access: "public",
  reply: z.object({ items: z.array(z.object({ name: z.string(), description: z.string() })) }),
  handle: () => ({ items: PRESETS }),
});
