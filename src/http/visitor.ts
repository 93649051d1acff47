import { getCookie } from "hono/cookie";
import type { Visitor } from "../core/context.ts";
import { Refusal } from "../core/refusals.ts";
import { isTrustedOrigin } from "../platform/settings.ts";
import type { Exchange } from "./exchange.ts";

export function visitorOf({ req }: Exchange, credential: string | undefined): Visitor {
  return { credential, ip: req.header("cf-connecting-ip"), userAgent: req.header("user-agent") };
}

export function bearerToken({ req }: Exchange): string | undefined {
  return /^Bearer +(\S+)$/i.exec(req.header("authorization") ?? "")?.[1];
}

/**
 * Refuses a request that another site made a browser send. Browsers name the origin of every
 * request that is not a GET, so a request that names none comes from a program.
 */
export function requireTrustedOrigin({ req, env }: Exchange): void {
  const origin = req.header("origin");
  if (origin === undefined || origin === new URL(req.url).origin) return;
  if (!isTrustedOrigin(env.settings, origin)) throw new Refusal("untrusted_origin");
}

export function cookieCredential(exchange: Exchange, name: string): string | undefined {
  const credential = getCookie(exchange, name);
  if (credential) requireTrustedOrigin(exchange);
  return credential;
}
