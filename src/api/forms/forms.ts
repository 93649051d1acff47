import * as z from "zod";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import * as countries from "../../core/model/forms/countries.ts";
import { formSchema, shortName } from "../../core/model/forms/definition.ts";
import * as read from "../../core/model/forms/read.ts";
import * as manage from "../../core/workflows/forms/manage.ts";
import { presetNamed } from "../../presets/index.ts";
import { flag, route } from "../framework/route.ts";

const formViewSchema = formSchema
  .extend({ rubric: formSchema.shape.rubric.unwrap().optional().describe("For staff only.") })
  .meta({ id: "Form" });

const formList = z.object({ items: z.array(formViewSchema) });

export const listForms = route({
  method: "GET",
  path: "/api/v1/events/{event}/forms",
  summary: "List an event's forms",
  description: "The first of a kind is its default. Only staff get rubrics and staff's questions.",
  access: "public",
  reply: formList,
  handle: ({ ctx }) => ({ items: read.listForms(ctx) }),
});

export const getForm = route({
  method: "GET",
  path: "/api/v1/events/{event}/forms/{form}",
  summary: "Get a form",
  access: "public",
  reply: formViewSchema,
  handle: ({ ctx, params }) => read.getForm(ctx, params.form),
});

export const saveForm = route({
  method: "PUT",
  path: "/api/v1/events/{event}/forms/{form}",
  summary: "Add or replace a form",
  description: "A question's kind of value cannot change while it has answers.",
  access: [all("events:manage")],
  query: z.strictObject({ first: flag.describe("Makes it the default form of its kind.") }),
  body: formSchema.partial({ key: true }),
  reply: formViewSchema,
  handle({ ctx, params, query, body }) {
    const { form: key } = parseInput(z.object({ form: shortName }), params);
    if ((body.key ?? key) !== key) throw invalidField("key", "Must be the key in the path.");
    return manage.saveForm(ctx, { ...body, key }, query.first);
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
  handle: async ({ ctx, body }) => ({
    items: await manage.addPreset(ctx, presetNamed(body.name, "name")),
  }),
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
