import * as z from "zod";
import type { EventContext } from "../../core/kernel/context.ts";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { useSchema } from "../../core/kernel/uses/uses.ts";
import { seenVersion, shownVersion } from "../../core/kernel/versions.ts";
import * as countries from "../../core/model/forms/countries.ts";
import { formSchema, removedSchema, shortName } from "../../core/model/forms/definition.ts";
import * as read from "../../core/model/forms/read.ts";
import { consequenceSchema } from "../../core/workflows/forms/consequences.ts";
import * as manage from "../../core/workflows/forms/manage.ts";
import { presetNamed } from "../../presets/index.ts";
import { dryRunQuery, flag, route } from "../framework/route.ts";

const formViewSchema = formSchema
  .extend({
    id: z.string().describe("Names this form at this event."),
    version: shownVersion,
    rubric: formSchema.shape.rubric.unwrap().optional().describe("For staff only."),
    removed: removedSchema.optional().describe("For staff only. Sending such a key restores it."),
  })
  .meta({ id: "Form" });

const idOf = ({ event }: EventContext, key: string): string => `${event.id}/${key}`;

function withId(ctx: EventContext, form: read.FormView): z.output<typeof formViewSchema> {
  return { ...form, id: idOf(ctx, form.key) };
}

const formList = z.object({ items: z.array(formViewSchema) });

export const listForms = route({
  method: "GET",
  path: "/api/v1/events/{event}/forms",
  summary: "List an event's forms",
  description: "The first of a kind is its default. Only staff get rubrics and staff's questions.",
  access: "public",
  reply: formList,
  handle: ({ ctx }) => ({ items: read.listForms(ctx).map((form) => withId(ctx, form)) }),
});

export const getForm = route({
  method: "GET",
  path: "/api/v1/events/{event}/forms/{form}",
  summary: "Get a form",
  access: "public",
  reply: formViewSchema,
  handle: ({ ctx, params }) => withId(ctx, read.getForm(ctx, params.form)),
});

export const saveForm = route({
  method: "PUT",
  path: "/api/v1/events/{event}/forms/{form}",
  summary: "Add or replace a form",
  description:
    "A question's kind of value cannot change while it has answers. A dry run says who is affected and how.",
  access: [all("events:manage")],
  query: dryRunQuery.extend({ first: flag.describe("Makes it the default form of its kind.") }),
  body: formSchema.partial({ key: true }).extend({
    version: seenVersion,
    id: z.string().max(100).optional().describe("With another form's id, `version` is ignored."),
    removed: z.unknown().optional().describe("Ignored, so that a form can be sent back as read."),
  }),
  reply: formViewSchema.extend({
    dryRun: z.literal(true).optional(),
    consequences: z.array(consequenceSchema).optional().describe("Only in a dry run."),
    uses: z
      .array(useSchema)
      .optional()
      .describe("In a dry run: what uses whatever would go or shift."),
  }),
  async handle({ ctx, params, query, body: { id, version, removed: _, ...body } }) {
    const { form: key } = parseInput(z.object({ form: shortName }), params);
    if ((body.key ?? key) !== key) throw invalidField("key", "Must be the key in the path.");
    // Programs copy a form by reading it and sending it to another key or event.
    const isCopy = id !== undefined && id !== idOf(ctx, key);
    const saving = { ...query, version: isCopy ? undefined : version };
    const { form, preview } = await manage.saveForm(ctx, { ...body, key }, saving);
    return { ...withId(ctx, form), ...(preview && { ...preview, dryRun: true as const }) };
  },
});

export const deleteForm = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/forms/{form}",
  summary: "Delete a form that no registration uses",
  access: [all("events:manage")],
  handle: ({ ctx, params }) => manage.deleteForm(ctx, params.form),
});

export const addPreset = route({
  method: "POST",
  path: "/api/v1/events/{event}/presets",
  summary: "Add a preset to an event",
  description: "Forms and settings that the event has are kept. The reply lists the forms added.",
  access: [all("events:manage")],
  body: z.strictObject({ name: z.string().max(100) }),
  reply: formList,
  async handle({ ctx, body }) {
    const added = await manage.addPreset(ctx, presetNamed(body.name, "name"));
    return { items: added.map((form) => withId(ctx, form)) };
  },
});

export const listCountries = route({
  method: "GET",
  path: "/api/v1/countries",
  summary: "List the countries that a `country` question takes",
  access: "public",
  reply: z.object({ items: z.array(z.object({ code: z.string(), name: z.string() })) }),
  handle({ exchange }) {
    exchange.header("Cache-Control", "public, max-age=86400");
    return { items: countries.listCountries() };
  },
});
