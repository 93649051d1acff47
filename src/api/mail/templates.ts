import * as z from "zod";
import * as templates from "../../core/features/mail/edit-templates.ts";
import { MERGE_TAGS } from "../../core/features/mail/merge-tags.ts";
import { sendTestMail } from "../../core/features/mail/send-by-hand.ts";
import { givenTags, templateSchema } from "../../core/features/mail/template-schema.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { seenVersion, shownVersion } from "../../core/kernel/versions.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { deleteTemplate } from "../../core/workflows/uses/removal.ts";
import { idSchema } from "../../platform/ids.ts";
import { emailAddress } from "../../platform/text.ts";
import { route } from "../framework/route.ts";
import { versionQuery } from "../shared/version-query.ts";

const viewSchema = z
  .object({
    name: z.string(),
    source: z.enum(["builtIn", "deployment", "event"]),
    carriesLink: z.boolean().describe("Only a deployment's admin edits it, and nobody sends it."),
    customTags: z.array(z.string()).describe("The tags that it reads and that a sender must give."),
    content: z.object(templateSchema.shape),
    version: shownVersion,
  })
  .meta({ id: "MailTemplate" });

const previewSchema = z
  .object({ subject: z.string(), text: z.string(), html: z.string() })
  .meta({ id: "MailPreview" });

const access = [all("mail:send")] as const;
const named = z.object({ template: shortName });
const previewShape = { draft: templateSchema.optional(), tags: givenTags.optional() };

const listing = { method: "GET", access, reply: z.object({ items: z.array(viewSchema) }) } as const;
const reading = { method: "GET", access, reply: viewSchema } as const;
const saving = {
  method: "PUT",
  access,
  body: templateSchema.extend({ version: seenVersion }),
  reply: viewSchema,
} as const;
const testing = {
  method: "POST",
  description: "Each tag reads `~name goes here~`, and no link is real.",
  access,
  body: z.strictObject({
    to: emailAddress.optional().describe("By default, the caller."),
    templates: z.array(z.string()).min(1).max(300).optional().describe("By default, all."),
  }),
  status: 202,
  reply: z.object({ to: z.string(), templates: z.array(z.string()) }),
  idempotent: true,
} as const;

export const listMergeTags = route({
  method: "GET",
  path: "/api/v1/mail/merge-tags",
  summary: "List the merge tags that every template may use",
  access: "public",
  reply: z.object({ items: z.array(z.object({ name: z.string(), description: z.string() })) }),
  handle: () => ({
    items: Object.entries(MERGE_TAGS).map(([name, description]) => ({ name, description })),
  }),
});

export const listEventMailTemplates = route({
  ...listing,
  path: "/api/v1/events/{event}/mail/templates",
  summary: "List an event's mail templates",
  handle: async ({ ctx }) => ({ items: await templates.listTemplates(ctx) }),
});

export const getEventMailTemplate = route({
  ...reading,
  path: "/api/v1/events/{event}/mail/templates/{template}",
  summary: "Get a template as an event uses it",
  handle: ({ ctx, params }) => templates.getTemplate(ctx, params.template),
});

export const saveEventMailTemplate = route({
  ...saving,
  path: "/api/v1/events/{event}/mail/templates/{template}",
  summary: "Reword a template for an event, or add one",
  handle: ({ ctx, params, body }) =>
    templates.saveTemplate(ctx, parseInput(named, params).template, body),
});

export const deleteEventMailTemplate = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/mail/templates/{template}",
  summary: "Delete an event's own version of a template",
  access,
  query: versionQuery,
  handle: ({ ctx, params, query }) => deleteTemplate(ctx, params.template, query.version),
});

export const previewEventMailTemplate = route({
  method: "POST",
  path: "/api/v1/events/{event}/mail/templates/{template}/preview",
  summary: "Preview a template or a draft, with marked tags or for one registration",
  access,
  body: z.strictObject({ ...previewShape, registrationId: idSchema.optional() }),
  reply: previewSchema,
  handle: ({ ctx, params, body }) => templates.previewTemplate(ctx, params.template, body),
});

export const testEventMail = route({
  ...testing,
  path: "/api/v1/events/{event}/mail/tests",
  summary: "Send a test of an event's templates",
  handle: ({ ctx, body }) => sendTestMail(ctx, body),
});

export const listMailTemplates = route({
  ...listing,
  path: "/api/v1/mail/templates",
  summary: "List the deployment's mail templates",
  handle: async ({ ctx }) => ({ items: await templates.listTemplates(ctx) }),
});

export const getMailTemplate = route({
  ...reading,
  path: "/api/v1/mail/templates/{template}",
  summary: "Get one of the deployment's templates",
  handle: ({ ctx, params }) => templates.getTemplate(ctx, params.template),
});

export const saveMailTemplate = route({
  ...saving,
  path: "/api/v1/mail/templates/{template}",
  summary: "Reword a template for the whole deployment, or add one",
  handle: ({ ctx, params, body }) =>
    templates.saveTemplate(ctx, parseInput(named, params).template, body),
});

export const deleteMailTemplate = route({
  method: "DELETE",
  path: "/api/v1/mail/templates/{template}",
  summary: "Delete the deployment's own version of a template",
  access,
  query: versionQuery,
  handle: ({ ctx, params, query }) => deleteTemplate(ctx, params.template, query.version),
});

export const previewMailTemplate = route({
  method: "POST",
  path: "/api/v1/mail/templates/{template}/preview",
  summary: "Preview one of the deployment's templates, or a draft",
  access,
  body: z.strictObject(previewShape),
  reply: previewSchema,
  handle: ({ ctx, params, body }) => templates.previewTemplate(ctx, params.template, body),
});

export const testMail = route({
  ...testing,
  path: "/api/v1/mail/tests",
  summary: "Send a test of the deployment's templates",
  handle: ({ ctx, body }) => sendTestMail(ctx, body),
});
