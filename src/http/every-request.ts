import type { MiddlewareHandler } from "hono";
import { routePath } from "hono/route";
import { isTrustedOrigin } from "../platform/settings.ts";
import type { HttpEnv } from "./exchange.ts";

/** Logs the route's pattern and not its path, which may hold an address or a token. */
export const logRequests: MiddlewareHandler<HttpEnv> = async (exchange, next) => {
  await next();
  const { log, now, requestId } = exchange.env;
  const { headers, status } = exchange.res;
  headers.set("X-Request-Id", requestId);
  headers.set("X-Content-Type-Options", "nosniff");
  if (!headers.has("Cache-Control")) headers.set("Cache-Control", "no-store");
  const route = routePath(exchange);
  log.info("request", { method: exchange.req.method, route, status, ms: Date.now() - now });
};

/** CORS for the exact origins in `ALLOWED_ORIGINS`. */
export const allowTrustedOrigins: MiddlewareHandler<HttpEnv> = async (exchange, next) => {
  const { req, env } = exchange;
  const origin = req.header("origin");
  const isPreflight = req.method === "OPTIONS" && origin !== undefined;
  if (isPreflight) exchange.res = new Response(null, { status: 204 });
  else await next();

  const { headers } = exchange.res;
  headers.append("Vary", "Origin");
  if (origin === undefined || !isTrustedOrigin(env.settings, origin)) return;
  headers.set("Access-Control-Allow-Origin", origin);
  headers.set("Access-Control-Allow-Credentials", "true");
  headers.set("Access-Control-Expose-Headers", "X-Request-Id, Retry-After, Content-Disposition");
  if (isPreflight) {
    headers.set("Access-Control-Allow-Methods", "GET, POST, PUT, PATCH, DELETE");
    headers.set("Access-Control-Allow-Headers", req.header("access-control-request-headers") ?? "");
    headers.set("Access-Control-Max-Age", "7200");
  }
};
