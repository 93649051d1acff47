import * as z from "zod";
import { all } from "../../core/access/grants.ts";
import * as erasing from "../../core/privacy/erase-account.ts";
import { ownData } from "../../core/privacy/own-data.ts";
import * as removal from "../../core/privacy/removal.ts";
import { registrationViewSchema, viewRegistration } from "../../core/registrations/view.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { route } from "../framework/route.ts";
import { accountSchema, givenPassword, identitySchema } from "../shared/account-schemas.ts";
import { discordLink } from "../shared/discord-schemas.ts";
import { versionSchema } from "../shared/registration-schemas.ts";

function listOf<Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> {
  return z.array(z.object(shape));
}

const ownDataSchema = z
  .object({
    account: accountSchema,
    roles: listOf({ role: z.string(), eventId: idSchema.nullable() }),
    sessions: listOf({
      createdAt: instant,
      refreshedAt: instant,
      ip: z.string().nullable(),
      userAgent: z.string().nullable(),
    }),
    identities: z.array(identitySchema),
    discord: listOf({ eventId: idSchema, ...discordLink }),
    apiTokens: listOf({ id: idSchema, name: z.string(), createdAt: instant }),
    registrations: listOf({
      ...registrationViewSchema.shape,
      event: z.object({ id: idSchema, slug: z.string(), name: z.string() }),
      history: z.array(versionSchema),
    }),
    teams: listOf({ id: idSchema, eventId: idSchema, name: z.string() }),
    scans: listOf({
      registrationId: idSchema.nullable(),
      checkpoint: z.string().nullable().describe("Null is the door."),
      scannedAt: instant,
    }),
    awards: listOf({ eventId: idSchema, place: z.int().nullable(), points: z.int() }),
    phases: listOf({
      phaseId: idSchema,
      registrationId: idSchema,
      readableData: z.record(z.string(), z.unknown()),
    }),
    reimbursements: listOf({
      registrationId: idSchema,
      amountCents: z.int(),
      meters: z.int().nullable(),
    }),
    following: listOf({ accountId: idSchema, createdAt: instant }),
    subscriptions: listOf({ eventId: idSchema, createdAt: instant }),
    unsubscribed: listOf({ eventId: idSchema.nullable(), createdAt: instant }),
  })
  .meta({ id: "OwnData" });

const confirmEmail = z.string().max(300).describe("The account's address, typed again.");

export const getOwnData = route({
  method: "GET",
  path: "/api/v1/me/data",
  summary: "Download all of your data",
  access: "session",
  reply: ownDataSchema,
  handle: ({ ctx }) => ownData(ctx),
});

export const eraseOwnAccount = route({
  method: "POST",
  path: "/api/v1/me/erase",
  summary: "Erase your account",
  description: "It cannot be undone. `password` is required if the account has one.",
  access: "session",
  body: z.strictObject({ confirmEmail, password: givenPassword.optional() }),
  handle: ({ ctx, body }) => erasing.eraseOwnAccount(ctx, body),
});

export const eraseAccount = route({
  method: "POST",
  path: "/api/v1/accounts/{account}/erase",
  summary: "Erase someone's account",
  description: "It cannot be undone.",
  access: [all("accounts:manage")],
  body: z.strictObject({ confirmEmail }),
  handle: ({ ctx, params, body }) => erasing.eraseAccount(ctx, params.account, body.confirmEmail),
});

export const deleteRegistration = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/registrations/{registration}",
  summary: "Delete a registration",
  description: "It gives up its seat and team. `?deleted=only` lists those that can be restored.",
  access: [all("registrations:delete")],
  handle: ({ ctx, params }) => removal.deleteRegistration(ctx, params.registration),
});

export const restoreRegistration = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/{registration}/restore",
  summary: "Restore a deleted registration",
  access: [all("registrations:delete")],
  reply: registrationViewSchema,
  handle: async ({ ctx, params }) =>
    viewRegistration(ctx, await removal.restoreRegistration(ctx, params.registration)),
});
