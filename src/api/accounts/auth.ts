import * as z from "zod";
import * as addresses from "../../core/features/accounts/addresses.ts";
import * as ending from "../../core/features/accounts/end-sessions.ts";
import { passwordSchema } from "../../core/features/accounts/fields.ts";
import * as login from "../../core/features/accounts/log-in.ts";
import * as pending from "../../core/features/accounts/pending-address.ts";
import * as recovery from "../../core/features/accounts/recovery.ts";
import { accountSchema, viewAccount } from "../../core/features/accounts/view.ts";
import { refreshWithProvider } from "../../core/features/identities/provider-sessions.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import * as signup from "../../core/workflows/accounts/sign-up.ts";
import { emailAddress } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";
import { route } from "../framework/route.ts";
import { givenPassword, linkToken } from "../shared/account-schemas.ts";
import {
  clearSessionCookie,
  cookieChoice,
  NATIVE_TERMS,
  signIn,
  tokensOf,
  tokensSchema,
} from "../shared/session-reply.ts";

const refreshBody = z.strictObject({ refreshToken: z.string().max(2000) });
const addressBody = z.strictObject({ email: emailAddress });
const proofBody = z.strictObject({ token: linkToken, password: givenPassword.optional() });

const proofPreview = z
  .object({
    email: z.string().describe("The address that the link confirms."),
    signedIn: z.boolean().describe("The caller is signed in to the link's account."),
    hasPassword: z.boolean(),
    confirmed: z.boolean().describe("The address is confirmed already, so nothing would end."),
  })
  .meta({ id: "AddressPreview" });

const SAME_FOR_ALL = "The answer is the same whether or not the address has an account.";
const FIRST_PROOF =
  "Call it signed in to that account, or send its `password`. Otherwise the account's password and sessions end, since they may be somebody else's.";

function nameIn({ email, username }: { email?: string; username?: string }): login.AccountName {
  if (email !== undefined && username === undefined) return { email };
  if (username !== undefined && email === undefined) return { username };
  throw invalidField("email", "Give either an email or a username.", "required");
}

export const signUp = route({
  method: "POST",
  path: "/api/v1/auth/signup",
  summary: "Sign up",
  description:
    "An address that has a record is refused with `email_taken`. If nobody signs in to that record yet, the address is mailed a link to claim it.",
  access: "public",
  body: signup.signUpSchema.extend(cookieChoice),
  status: 201,
  reply: tokensSchema,
  handle(call) {
    const { cookie: _, ...fields } = call.body;
    return signIn(call, () => signup.signUp(call.ctx, fields));
  },
});

export const logIn = route({
  method: "POST",
  path: "/api/v1/auth/login",
  summary: "Log in with a password",
  access: "public",
  body: z.strictObject({
    email: emailAddress.optional(),
    username: z.string().max(254).optional().describe("In place of `email`."),
    password: givenPassword,
    ...cookieChoice,
  }),
  reply: tokensSchema,
  handle: (call) =>
    signIn(call, () => login.logIn(call.ctx, nameIn(call.body), call.body.password)),
});

export const refreshSession = route({
  method: "POST",
  path: "/api/v1/auth/refresh",
  summary: "Trade a refresh token for new tokens",
  description: "A refresh token works once. Sending it again ends the session.",
  access: "public",
  body: refreshBody,
  reply: tokensSchema,
  handle: async ({ ctx, body }) =>
    tokensOf(await refreshWithProvider(ctx, body.refreshToken, NATIVE_TERMS)),
});

export const logOut = route({
  method: "POST",
  path: "/api/v1/auth/logout",
  summary: "Log out",
  access: "session",
  async handle({ ctx, exchange }) {
    await ending.logOut(ctx);
    clearSessionCookie(exchange);
  },
});

export const revokeRefreshToken = route({
  method: "POST",
  path: "/api/v1/auth/revoke",
  summary: "Log out with a refresh token",
  access: "public",
  body: refreshBody,
  handle: ({ ctx, body }) => ending.logOutByRefreshToken(ctx, body.refreshToken),
});

export const verifyEmail = route({
  method: "POST",
  path: "/api/v1/auth/verify-email",
  summary: "Confirm an address",
  description: FIRST_PROOF,
  access: "public",
  body: proofBody,
  reply: accountSchema,
  handle: async ({ ctx, body }) => viewAccount(await addresses.verifyEmail(ctx, body)),
});

export const previewEmailVerification = route({
  method: "POST",
  path: "/api/v1/auth/verify-email/preview",
  summary: "See which address a link would confirm",
  access: "public",
  body: z.strictObject({ token: linkToken }),
  reply: proofPreview,
  handle: ({ ctx, body }) => pending.previewProof(ctx, "verify-email", body.token),
});

export const resendVerification = route({
  method: "POST",
  path: "/api/v1/auth/verify-email/resend",
  summary: "Ask for another link to confirm your address",
  access: "session",
  handle: ({ ctx }) => addresses.resendVerification(ctx),
});

export const changeEmail = route({
  method: "POST",
  path: "/api/v1/auth/change-email",
  summary: "Ask to change your address",
  description:
    "The new address is mailed a link. Nothing changes until that is used. An earlier such link stops working.",
  access: "session",
  body: addresses.emailChangeSchema,
  handle: ({ ctx, body }) => addresses.requestEmailChange(ctx, body),
});

export const getOwnEmailChange = route({
  method: "GET",
  path: "/api/v1/me/email-change",
  summary: "Get the change of address that waits for its link to be used",
  access: "session",
  reply: z.object({ pending: z.object({ email: z.string(), expiresAt: instant }).nullable() }),
  handle: async ({ ctx }) => ({ pending: await pending.pendingEmailChange(ctx) }),
});

export const cancelOwnEmailChange = route({
  method: "DELETE",
  path: "/api/v1/me/email-change",
  summary: "Cancel a change of address",
  description: "Its link stops working. With none waiting, nothing happens.",
  access: "session",
  handle: ({ ctx }) => pending.cancelEmailChange(ctx),
});

export const previewEmailChange = route({
  method: "POST",
  path: "/api/v1/auth/change-email/preview",
  summary: "See which new address a link would confirm",
  access: "public",
  body: z.strictObject({ token: linkToken }),
  reply: proofPreview,
  handle: ({ ctx, body }) => pending.previewProof(ctx, "change-email", body.token),
});

export const confirmEmailChange = route({
  method: "POST",
  path: "/api/v1/auth/change-email/confirm",
  summary: "Confirm a new address",
  description: FIRST_PROOF,
  access: "public",
  body: proofBody,
  reply: accountSchema,
  handle: async ({ ctx, body }) => viewAccount(await addresses.confirmEmailChange(ctx, body)),
});

export const forgotPassword = route({
  method: "POST",
  path: "/api/v1/auth/forgot-password",
  summary: "Ask for a link to choose a new password",
  description: SAME_FOR_ALL,
  access: "public",
  body: addressBody,
  handle: ({ ctx, body }) => recovery.requestLink(ctx, "reset-password", body.email),
});

export const resetPassword = route({
  method: "POST",
  path: "/api/v1/auth/reset-password",
  summary: "Choose a new password through a link",
  description: "It ends every session of the account, and starts a new one.",
  access: "public",
  body: z.strictObject({ token: linkToken, password: passwordSchema, ...cookieChoice }),
  reply: tokensSchema,
  handle: (call) =>
    signIn(call, () => recovery.resetPassword(call.ctx, call.body.token, call.body.password)),
});

export const changePassword = route({
  method: "POST",
  path: "/api/v1/auth/change-password",
  summary: "Change your password",
  description: "It ends your other sessions. An account with no password needs no current one.",
  access: "session",
  body: z.strictObject({ currentPassword: givenPassword.optional(), password: passwordSchema }),
  handle: ({ ctx, body }) => recovery.changePassword(ctx, body),
});

export const requestSignInLink = route({
  method: "POST",
  path: "/api/v1/auth/sign-in-link",
  summary: "Ask for a sign-in link",
  description: SAME_FOR_ALL,
  access: "public",
  body: addressBody,
  handle: ({ ctx, body }) => recovery.requestLink(ctx, "sign-in", body.email),
});

export const confirmSignInLink = route({
  method: "POST",
  path: "/api/v1/auth/sign-in-link/confirm",
  summary: "Sign in through a link",
  access: "public",
  body: z.strictObject({ token: linkToken, ...cookieChoice }),
  reply: tokensSchema,
  handle: (call) => signIn(call, () => recovery.signInByLink(call.ctx, call.body.token)),
});
