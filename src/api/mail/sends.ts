import * as z from "zod";
import * as deliveries from "../../core/features/mail/deliveries.ts";
import { RECIPIENT_STATUSES } from "../../core/features/mail/other-statuses.ts";
import type { Audience } from "../../core/features/mail/recipients.ts";
import { sendByHand } from "../../core/features/mail/send-by-hand.ts";
import { givenTags } from "../../core/features/mail/template-schema.ts";
import { selectionShape } from "../../core/features/search/selection.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import { requireAccount } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { idSchema } from "../../platform/ids.ts";
import { webUrl } from "../../platform/settings.ts";
import { emailAddress } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";
import { dryRunQuery, pageOf, paging, route } from "../framework/route.ts";
import { quotaForecast } from "../shared/quota.ts";

const access = [all("mail:send")] as const;
const deliveryStatus = z.enum(deliveries.DELIVERY_STATUSES);

const receiptSchema = z
  .object({
    id: idSchema.nullable().describe("Null on a dry run."),
    recipients: z.int(),
    unsubscribed: z.int().describe("How many were left out because they have unsubscribed."),
  })
  .meta({ id: "MailReceipt" });

const otherStatuses = z
  .array(z.object({ status: z.enum(RECIPIENT_STATUSES).meta(EXTENSIBLE), count: z.int() }))
  .describe("On a dry run of a decision's template, the recipients for whom it was not written.");

const sendSchema = z
  .object({
    id: idSchema,
    template: z.string(),
    actorId: idSchema.nullable(),
    createdAt: instant,
    progress: z.record(deliveryStatus, z.int()),
  })
  .meta({ id: "MailSend" });

const deliverySchema = z
  .object({
    id: idSchema,
    sendId: idSchema.nullable(),
    to: z.string().nullable(),
    template: z.string(),
    status: deliveryStatus.describe("`sent` means that the provider accepted it."),
    cause: z.string().nullable(),
    attempts: z.int(),
    createdAt: instant,
    finishedAt: instant.nullable(),
  })
  .meta({ id: "MailDelivery" });

const recipientSchema = z.strictObject({
  email: emailAddress,
  link: webUrl.max(2000).optional().describe("Fills the tag `link`, and the button."),
  tags: givenTags.optional(),
});

const message = { template: z.string().max(100), tags: givenTags.optional() };

const sendBody = z.strictObject({
  ...message,
  recipients: z.array(recipientSchema).min(1).max(10_000).optional(),
  ...selectionShape,
  interestList: z.literal(true).optional(),
});

function audienceOf(body: z.output<typeof sendBody>): Audience {
  const { recipients, filter, savedFilter, interestList } = body;
  const [audience, another] = [
    recipients && { recipients },
    interestList && { interestList },
    (filter || savedFilter) && { selection: { filter, savedFilter } },
  ].filter((given) => !!given);
  if (audience && !another) return audience;
  throw invalidField("recipients", "Give one audience: recipients, a filter or interestList.");
}

export const sendMail = route({
  method: "POST",
  path: "/api/v1/events/{event}/mail/sends",
  summary: "Send a template to people",
  description:
    "All but a mail to one named person is bulk mail, which people can unsubscribe from.",
  access,
  query: dryRunQuery,
  body: sendBody,
  status: 202,
  reply: z.object({
    dryRun: z.boolean(),
    ...receiptSchema.shape,
    otherStatuses,
    quota: quotaForecast,
  }),
  idempotent: true,
  handle: async ({ ctx, body, query }) => ({
    ...query,
    ...(await sendByHand(ctx, { ...body, ...query, audience: audienceOf(body) })),
  }),
});

export const sendOwnMail = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/mail",
  summary: "Send a template to your own address",
  access: "session",
  body: z.strictObject(message),
  status: 202,
  reply: receiptSchema,
  handle: ({ ctx, body }) =>
    sendByHand(ctx, { ...body, audience: { recipients: [{ email: requireAccount(ctx).email }] } }),
});

export const listMailSends = route({
  method: "GET",
  path: "/api/v1/events/{event}/mail/sends",
  summary: "List sends with their progress",
  access,
  query: z.strictObject(paging),
  reply: pageOf(sendSchema),
  handle: ({ ctx, query }) => deliveries.listSends(ctx, query),
});

export const getMailSend = route({
  method: "GET",
  path: "/api/v1/events/{event}/mail/sends/{send}",
  summary: "See how far a send has come",
  access,
  reply: sendSchema,
  handle: ({ ctx, params }) => deliveries.getSend(ctx, params.send),
});

export const stopMailSend = route({
  method: "POST",
  path: "/api/v1/events/{event}/mail/sends/{send}/stop",
  summary: "Stop a send",
  description: "Mail that still waits is skipped. Mail that is being handed over stays `pending`.",
  access,
  reply: sendSchema,
  handle: ({ ctx, params }) => deliveries.stopSend(ctx, params.send),
});

const log = {
  method: "GET",
  access,
  query: z.strictObject({
    ...paging,
    sendId: idSchema.optional(),
    to: emailAddress.optional(),
    status: deliveryStatus.optional(),
  }),
  reply: pageOf(deliverySchema),
} as const;

export const listEventMailDeliveries = route({
  ...log,
  path: "/api/v1/events/{event}/mail/deliveries",
  summary: "Read an event's delivery log",
  handle: ({ ctx, query }) => deliveries.listDeliveries(ctx, query),
});

export const listMailDeliveries = route({
  ...log,
  path: "/api/v1/mail/deliveries",
  summary: "Read the delivery log of mail that belongs to no event",
  handle: ({ ctx, query }) => deliveries.listDeliveries(ctx, query),
});
