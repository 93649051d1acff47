import { deleteCookie, setCookie } from "hono/cookie";
import * as z from "zod";
import {
  lastingToken,
  type Session,
  type SessionTerms,
  startSessionUnchecked,
} from "../../core/features/accounts/sessions.ts";
import { accountSchema, viewAccount } from "../../core/features/accounts/view.ts";
import type { Context } from "../../core/kernel/context.ts";
import type { Exchange } from "../../http/exchange.ts";
import { cookieOptions, requireTrustedOrigin } from "../../http/visitor.ts";
import { idSchema } from "../../platform/ids.ts";
import { DAY, instant, MINUTE, SECOND } from "../../platform/time.ts";
import { SESSION_COOKIE } from "../framework/middleware.ts";

export const NATIVE_TERMS = { accessMs: 15 * MINUTE, sessionMs: 30 * DAY } satisfies SessionTerms;

export const tokensSchema = z
  .object({
    accessToken: z.string(),
    accessTokenExpiresAt: instant,
    refreshToken: z.string().nullable().describe("Null where a cookie carries the session."),
    sessionId: idSchema,
    sessionExpiresAt: instant,
    account: accountSchema,
  })
  .meta({ id: "Tokens" });

type Tokens = z.output<typeof tokensSchema>;

/** Spread into the body of a route that signs someone in. */
export const cookieChoice = {
  cookie: z.boolean().default(false).describe("Keeps the session in an HttpOnly cookie."),
};

export function tokensOf(session: Session): Tokens {
  return { ...session, account: viewAccount(session.account) };
}

export function clearSessionCookie(exchange: Exchange): void {
  deleteCookie(exchange, SESSION_COOKIE, cookieOptions(exchange));
}

interface SignInCall {
  ctx: Context;
  exchange: Exchange;
  body: { cookie: boolean };
}

/** Call it before anything changes: another site must not sign a browser in as someone else. */
export function checkCookieOrigin({ exchange, body }: SignInCall): void {
  if (body.cookie) requireTrustedOrigin(exchange);
}

/** The reply that gives a new session to the client, in a cookie if one was asked for. */
export async function handOver(
  { ctx, exchange, body }: SignInCall,
  session: Session,
): Promise<Tokens> {
  if (!body.cookie) return tokensOf(session);
  setCookie(exchange, SESSION_COOKIE, await lastingToken(ctx, session), {
    ...cookieOptions(exchange),
    maxAge: (session.sessionExpiresAt - ctx.now) / SECOND,
  });
  return { ...tokensOf(session), refreshToken: null };
}

/** Starts a session for the account that `authenticate` returns. */
export async function signIn(
  call: SignInCall,
  authenticate: () => Promise<Session["account"]>,
): Promise<Tokens> {
  checkCookieOrigin(call);
  return handOver(call, await startSessionUnchecked(call.ctx, await authenticate(), NATIVE_TERMS));
}
