import * as z from "zod";
import { logOut } from "../../core/features/accounts/end-sessions.ts";
import { passwordSchema } from "../../core/features/accounts/fields.ts";
import { logIn } from "../../core/features/accounts/log-in.ts";
import {
  changePassword,
  requestLink,
  resetPassword,
} from "../../core/features/accounts/recovery.ts";
import { startSessionUnchecked } from "../../core/features/accounts/sessions.ts";
import { readProfile } from "../../core/features/public-profiles/profiles.ts";
import { changeOwnProfile } from "../../core/for-compat/league-of-code/changes.ts";
import { readLink } from "../../core/kernel/links/links.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { requireSession } from "../../core/kernel/rights/authorize.ts";
import { signUp } from "../../core/workflows/accounts/sign-up.ts";
import { emailAddress } from "../../platform/text.ts";
import { DAY } from "../../platform/time.ts";
import { ABOUT_ONESELF, badFields, wordingOf } from "./errors.ts";
import { fail, success } from "./jsend.ts";
import { type Route, text } from "./route.ts";
import { showFollows, showProfile } from "./users.ts";

const wrongCredentials = (): Response =>
  fail(401, { username: "Check field for errors", password: "Check field for errors" });

const signUpFields = z.object({ username: text, email: emailAddress, password: passwordSchema });

// The spec calls `remember-me` a string and shows a boolean.
const logInFields = z.object({
  username: text.max(254),
  password: z.string().max(1024),
  "remember-me": z.union([z.boolean(), z.stringbool()]).default(false),
});

const profileFields = z.object({
  name: z.string().max(200).nullable().optional(),
  email: emailAddress.optional(),
  "current-password": z.string().optional(),
});

const passwordChange = z.object({
  "current-password": z.string().max(1024),
  "new-password": passwordSchema,
});

const passwordReset = z
  .object({ token: z.string(), password: passwordSchema, "confirm-password": z.string() })
  .refine((fields) => fields.password === fields["confirm-password"], {
    path: ["confirm-password"],
    error: "Passwords do not match",
  });

const own = { access: "session", refusals: ABOUT_ONESELF } as const;

export const ACCOUNT_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/v1/account/signup",
    fault: "Error creating record",
    access: "public",
    async handle({ ctx, input }) {
      const { username } = await signUp(ctx, parseInput(signUpFields, input));
      return success({ username }, 201);
    },
  },
  {
    method: "POST",
    path: "/v1/account/login",
    access: "public",
    refusals: { invalid_credentials: wrongCredentials, account_banned: wrongCredentials },
    async handle({ ctx, input }) {
      const { username, password, "remember-me": remember } = parseInput(logInFields, input);
      // No username holds an @, so this also lets in those who have only an address.
      const account = await logIn(
        ctx,
        username.includes("@") ? { email: username } : { username },
        password,
      );
      const { accessToken } = await startSessionUnchecked(ctx, account, {
        accessMs: (remember ? 365 : 5) * DAY,
      });
      return success({ token: accessToken, jwt: accessToken });
    },
  },
  {
    ...own,
    method: "GET",
    path: "/v1/account/logout",
    async handle({ ctx }) {
      await logOut(ctx);
      return success(null);
    },
  },
  {
    ...own,
    method: "GET",
    path: "/v1/account/profile",
    async handle({ ctx }) {
      const { username, profile } = requireSession(ctx).account;
      if (username === null)
        return success({ username, name: profile.displayName ?? "", points: 0 });
      return showProfile(await readProfile(ctx, username));
    },
  },
  {
    ...own,
    method: "PUT",
    path: "/v1/account/profile",
    fault: "Error updating record",
    async handle({ ctx, input }) {
      const { account } = requireSession(ctx);
      const { name, email = account.email, ...proof } = parseInput(profileFields, input);
      const currentPassword = proof["current-password"];
      const { profile } = await changeOwnProfile(ctx, {
        displayName: name,
        email,
        currentPassword,
      });
      return success({ name: profile.displayName ?? "", email });
    },
  },
  ...(["followers", "following"] as const).map(
    (direction): Route => ({
      ...own,
      method: "GET",
      path: `/v1/account/${direction}`,
      handle({ ctx }) {
        const { username } = requireSession(ctx).account;
        return username === null ? success([]) : showFollows(ctx, username, direction);
      },
    }),
  ),
  {
    ...own,
    method: "POST",
    path: "/v1/account/change-password",
    async handle({ ctx, input }) {
      const fields = parseInput(passwordChange, input);
      const change = {
        currentPassword: fields["current-password"],
        password: fields["new-password"],
      };
      await changePassword(ctx, { ...change, signOut: true });
      return success(null);
    },
  },
  {
    method: "POST",
    path: "/v1/account/forgot-password",
    access: "public",
    refusals: {
      invalid_input: (refusal) =>
        badFields(refusal, ({ code }) =>
          code === "required" ? "Field was missing" : "Invalid email",
        ),
    },
    async handle({ ctx, input }) {
      await requestLink(
        ctx,
        "reset-password",
        parseInput(z.object({ email: emailAddress }), input).email,
      );
      return success(null);
    },
  },
  {
    method: "GET",
    path: "/v1/account/reset-password",
    access: "public",
    async handle({ ctx, input }) {
      await readLink(
        ctx,
        "reset-password",
        parseInput(z.object({ token: z.string() }), input).token,
      );
      return success(null);
    },
  },
  {
    method: "POST",
    path: "/v1/account/reset-password",
    access: "public",
    refusals: {
      invalid_input: (refusal) =>
        badFields(refusal, (fault) =>
          fault.code === "too_small" ? "Not complex enough" : wordingOf(fault),
        ),
    },
    async handle({ ctx, input }) {
      const { token, password } = parseInput(passwordReset, input);
      await resetPassword(ctx, token, password);
      return success(null);
    },
  },
];
