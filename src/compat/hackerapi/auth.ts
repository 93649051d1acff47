import { deleteCookie, setCookie } from "hono/cookie";
import * as z from "zod";
import { confirmEmailChange, verifyEmail } from "../../core/features/accounts/addresses.ts";
import { logOut } from "../../core/features/accounts/end-sessions.ts";
import { logIn } from "../../core/features/accounts/log-in.ts";
import { startSessionUnchecked } from "../../core/features/accounts/sessions.ts";
import { Refusal } from "../../core/kernel/refusals.ts";
import { cookieOptions, requireTrustedOrigin, requireTrustedSite } from "../../http/visitor.ts";
import { HOUR, SECOND } from "../../platform/time.ts";
import { type Route, readBody, success } from "./route.ts";

export const COOKIE = "session";

const SESSION_MS = 48 * HOUR;

const passwordSchema = z.string().max(1024);

export const AUTH_ROUTES: readonly Route[] = [
  {
    method: "POST",
    path: "/api/auth/login",
    access: "public",
    async handle({ ctx, exchange }) {
      requireTrustedOrigin(exchange);
      const schema = z.object({ email: z.string().max(320), password: passwordSchema });
      const { email, password } = await readBody(exchange, schema);
      const account = await logIn(ctx, { email }, password);
      const { accessToken } = await startSessionUnchecked(ctx, account, { accessMs: SESSION_MS });
      const options = { ...cookieOptions(exchange), maxAge: SESSION_MS / SECOND };
      setCookie(exchange, COOKIE, accessToken, options);
      return exchange.json({ message: "Login successful.", data: {} });
    },
  },
  {
    method: "GET",
    path: "/api/auth/logout",
    access: "public",
    async handle({ ctx, exchange }) {
      requireTrustedSite(exchange);
      if (ctx.caller.kind === "session") await logOut(ctx);
      deleteCookie(exchange, COOKIE, cookieOptions(exchange));
      return exchange.json({ message: "Logout successful.", data: {} });
    },
  },
  {
    method: "POST",
    path: "/api/auth/confirm/:token",
    access: "public",
    async handle({ ctx, exchange, params: { token = "" } }) {
      const body = await readBody(exchange, z.object({ password: passwordSchema.optional() }));
      try {
        await verifyEmail(ctx, { token, ...body });
      } catch (error) {
        if (!(error instanceof Refusal && error.code === "invalid_link")) throw error;
        await confirmEmailChange(ctx, { token, ...body });
      }
      return success("Account confirmation successful.");
    },
  },
];
