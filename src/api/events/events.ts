import * as z from "zod";
import type { Context } from "../../core/kernel/context.ts";
import type { FieldError } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { seenVersion, shownVersion } from "../../core/kernel/versions.ts";
import type { EventRow } from "../../core/model/events/event.ts";
import { dateWarnings } from "../../core/workflows/events/dates.ts";
import { eventFieldsSchema } from "../../core/workflows/events/fields.ts";
import * as manage from "../../core/workflows/events/manage.ts";
import { consequenceSchema, previewEventChange } from "../../core/workflows/events/preview.ts";
import * as read from "../../core/workflows/events/read.ts";
import { setEventDeleted } from "../../core/workflows/events/removal.ts";
import { eventSettingsSchema } from "../../core/workflows/events/settings.ts";
import { renamedTracksSchema } from "../../core/workflows/events/tracks.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { PRESETS, presetsNamed } from "../../presets/index.ts";
import { deletedChoice, dryRunQuery, pageOf, paging, route } from "../framework/route.ts";

const eventSchema = z
  .object({
    id: idSchema,
    ...eventFieldsSchema.shape,
    settings: z.object(eventSettingsSchema.shape),
    prizeTracks: z.array(z.string()).describe("`settings.prizeTracks`, which anyone may read."),
    seatsTaken: z.int(),
    version: shownVersion,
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

const warnings = z
  .array(z.object({ field: z.string(), code: z.string(), message: z.string() }))
  .optional()
  .describe("Dates that contradict each other, if any. They are stored all the same.");

/** The event as a write leaves it. */
function written(
  ctx: Context,
  before: EventRow | undefined,
  after: EventRow,
): read.EventView & { warnings?: FieldError[] } {
  const found = dateWarnings(before, after);
  return { ...read.viewEvent(ctx, after), ...(found.length > 0 && { warnings: found }) };
}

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
  reply: eventSchema.extend({ warnings }),
  async handle({ ctx, body: { presets, ...fields } }) {
    return written(ctx, undefined, await manage.createEvent(ctx, fields, presetsNamed(presets)));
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
  description:
    "`settings` is merged with the stored settings. A dry run says who is affected and how.",
  access: [all("events:manage")],
  query: dryRunQuery,
  body: eventFieldsSchema
    .partial()
    .extend({ version: seenVersion, renamedTracks: renamedTracksSchema.optional() }),
  reply: eventSchema.extend({
    warnings,
    dryRun: z.literal(true).optional(),
    consequences: z.array(consequenceSchema).optional().describe("Only in a dry run."),
  }),
  async handle({ ctx, query, body }) {
    if (!query.dryRun) return written(ctx, ctx.event, await manage.updateEvent(ctx, body));
    const { event, consequences } = await previewEventChange(ctx, body);
    return { ...written(ctx, ctx.event, event), dryRun: true as const, consequences };
  },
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
