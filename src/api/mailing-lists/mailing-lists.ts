import * as z from "zod";
import { liquidSource, tagRecord } from "../../core/features/mail/template-schema.ts";
import * as manage from "../../core/features/mailing-lists/manage.ts";
import * as onRequest from "../../core/features/mailing-lists/on-request.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { emailAddress } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";
import { route } from "../framework/route.ts";

const access = [all("mail:send")] as const;

const listSchema = z
  .object({
    name: z.string(),
    savedFilter: z.string(),
    remoteId: z.string().nullable(),
    fields: z.record(z.string(), z.string()),
    reconciledAt: instant.nullable(),
    problem: z
      .string()
      .nullable()
      .describe("Why it takes nobody new, or null. People still come off."),
  })
  .meta({ id: "MailingList" });

const reportSchema = z
  .object({
    name: z.string(),
    added: z.array(z.string()),
    deleted: z.array(z.string()),
    updated: z.int().describe("How many had their merge fields sent again."),
    queued: z.int().describe("How many of all these changes were left to the queue."),
  })
  .meta({ id: "MailingListSync" });

// The prefix also keeps out Mailtrain's own switches, one of which resubscribes people.
const fieldName = z.string().regex(/^MERGE_[A-Z0-9_]{1,58}$/, "Must be like MERGE_FIRST_NAME.");

const lists = z.array(z.string()).min(1).max(100).optional().describe("By default, all.");

export const listMailingLists = route({
  method: "GET",
  path: "/api/v1/events/{event}/mailing-lists",
  summary: "List mailing lists",
  access,
  reply: z.object({ items: z.array(listSchema) }),
  handle: async ({ ctx }) => ({ items: await manage.listMailingLists(ctx) }),
});

export const saveMailingList = route({
  method: "PUT",
  path: "/api/v1/events/{event}/mailing-lists/{mailingList}",
  summary: "Keep a saved filter's people on a mailing list",
  access,
  body: z.strictObject({
    savedFilter: shortName,
    remoteId: z
      .string()
      .regex(/^[\w-]{1,64}$/, "Use up to 64 letters, digits, hyphens and underscores.")
      .nullable()
      .optional()
      .describe("The list's id at Mailtrain."),
    fields: tagRecord(liquidSource(500), fieldName).optional().describe("Merge fields, in Liquid."),
  }),
  reply: listSchema,
  handle: ({ ctx, params, body }) =>
    manage.saveMailingList(ctx, {
      ...body,
      name: parseInput(z.object({ mailingList: shortName }), params).mailingList,
    }),
});

export const deleteMailingList = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/mailing-lists/{mailingList}",
  summary: "Stop syncing a mailing list",
  access,
  handle: ({ ctx, params }) => manage.deleteMailingList(ctx, params.mailingList),
});

export const syncMailingLists = route({
  method: "POST",
  path: "/api/v1/events/{event}/mailing-lists/sync",
  summary: "Sync mailing lists now",
  access,
  body: z.strictObject({
    lists,
    email: emailAddress.optional().describe("Only this address."),
    force: z.boolean().optional().describe("Send everyone's fields, changed or not."),
  }),
  reply: z.object({ items: z.array(reportSchema) }),
  handle: async ({ ctx, body }) => ({ items: await onRequest.syncListsNow(ctx, body) }),
});

export const verifyMailingLists = route({
  method: "POST",
  path: "/api/v1/events/{event}/mailing-lists/verify",
  summary: "Check mailing lists with a marker subscriber",
  access,
  body: z.strictObject({ lists }),
  reply: z.object({ items: z.array(z.object({ name: z.string(), marker: z.string() })) }),
  handle: async ({ ctx, body }) => ({ items: await onRequest.verifyLists(ctx, body.lists) }),
});
