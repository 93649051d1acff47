import * as z from "zod";
import { all } from "../../core/kernel/rights/grants.ts";
import { registrationViewSchema, viewRegistration } from "../../core/model/registrations/view.ts";
import * as erasing from "../../core/workflows/privacy/erase-account.ts";
import { ownData, ownDataSchema } from "../../core/workflows/privacy/own-data.ts";
import * as removal from "../../core/workflows/registrations/removal.ts";
import { route } from "../framework/route.ts";
import { givenPassword } from "../shared/account-schemas.ts";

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
