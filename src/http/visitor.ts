import { getCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import { refusals } from "../core/kernel/refusals.ts";
import type { Visitor } from "../core/model/context/load.ts";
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
  if (!isTrustedOrigin(env.settings, origin)) throw refusals.untrusted_origin();
}

export function cookieCredential(exchange: Exchange, name: string): string | undefined {
  const credential = getCookie(exchange, name);
  if (credential) requireTrustedOrigin(exchange);
  return credential;
}

/** For a GET that changes something. A link or an image names no origin, only that it is foreign. */
export function requireTrustedSite(exchange: Exchange): void {
  const { req } = exchange;
  const isForeign = req.header("sec-fetch-site")?.endsWith("-site");
  if (isForeign && req.header("origin") === undefined) throw refusals.untrusted_origin();
  requireTrustedOrigin(exchange);
}

export function cookieOptions({ req, env }: Exchange): CookieOptions {
  const secure = env.settings.PUBLIC_URL.startsWith("https:");
  // A browser sends a Lax cookie with no request from another site, even a trusted one.
  // Coming back from a provider is cross-site too, but there the cookie is for this site's pages.
  const isForOtherSite =
    secure &&
    req.header("sec-fetch-site") === "cross-site" &&
    req.header("sec-fetch-mode") !== "navigate";
  return { path: "/", httpOnly: true, secure, sameSite: isForOtherSite ? "None" : "Lax" };
}
