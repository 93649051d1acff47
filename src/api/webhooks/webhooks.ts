import * as z from "zod";
import { DELIVERY_STATUSES } from "../../core/features/mail/deliveries.ts";
import * as inspect from "../../core/features/webhooks/inspect.ts";
import * as manage from "../../core/features/webhooks/manage.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const WEBHOOKS = "/api/v1/events/{event}/webhooks";

const access = [all("integrations:manage")] as const;
const fields = manage.webhookFieldsSchema;

const webhookSchema = z
  .object({
    id: idSchema,
    ...fields.shape,
    previousSecretExpiresAt: instant.nullable(),
    createdAt: instant,
  })
  .meta({ id: "Webhook" });

const withSecret = z.object({
  ...webhookSchema.shape,
  secret: z.string().describe("Shown this once."),
});

const deliverySchema = z
  .object({
    id: idSchema.describe("The `webhook-id`, and the id of the job."),
    type: z.string(),
    status: z.enum(DELIVERY_STATUSES),
    attempts: z.int(),
    lastError: z.string().nullable(),
    createdAt: instant,
    finishedAt: instant.nullable(),
  })
  .meta({ id: "WebhookDelivery" });

export const listWebhooks = route({
  method: "GET",
  path: WEBHOOKS,
  summary: "List webhooks",
  access,
  reply: z.object({ items: z.array(webhookSchema) }),
  handle: async ({ ctx }) => ({ items: await manage.listWebhooks(ctx) }),
});

export const createWebhook = route({
  method: "POST",
  path: WEBHOOKS,
  summary: "Create a webhook",
  description: "It also needs the right to read what each topic carries.",
  access,
  body: fields.partial({ description: true, enabled: true }),
  status: 201,
  reply: withSecret,
  handle: ({ ctx, body }) => manage.createWebhook(ctx, body),
});

export const updateWebhook = route({
  method: "PATCH",
  path: `${WEBHOOKS}/{webhook}`,
  summary: "Change a webhook",
  access,
  body: fields.partial(),
  reply: webhookSchema,
  handle: ({ ctx, params, body }) => manage.updateWebhook(ctx, params.webhook, body),
});

export const deleteWebhook = route({
  method: "DELETE",
  path: `${WEBHOOKS}/{webhook}`,
  summary: "Delete a webhook",
  access,
  handle: ({ ctx, params }) => manage.deleteWebhook(ctx, params.webhook),
});

export const rotateWebhookSecret = route({
  method: "POST",
  path: `${WEBHOOKS}/{webhook}/rotate`,
  summary: "Give a webhook a new secret",
  access,
  body: z.strictObject({
    overlapHours: z.int().min(0).max(168).default(24).describe("How long the old one signs too."),
  }),
  reply: withSecret,
  handle: ({ ctx, params, body }) =>
    manage.rotateWebhookSecret(ctx, params.webhook, body.overlapHours),
});

export const testWebhook = route({
  method: "POST",
  path: `${WEBHOOKS}/{webhook}/test`,
  summary: "Send a webhook a test message",
  access,
  reply: z.object({
    delivered: z.boolean(),
    status: z.int().nullable().describe("What the receiver answered, if it did."),
    problem: z.string().nullable(),
  }),
  handle: ({ ctx, params }) => inspect.testWebhook(ctx, params.webhook),
});

export const listWebhookDeliveries = route({
  method: "GET",
  path: `${WEBHOOKS}/{webhook}/deliveries`,
  summary: "List a webhook's deliveries",
  access,
  query: z.strictObject(paging),
  reply: pageOf(deliverySchema),
  handle: ({ ctx, params, query }) => inspect.listWebhookDeliveries(ctx, params.webhook, query),
});
