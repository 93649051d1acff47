import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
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

const addCorsHeaders = cors({
  origin: (trusted) => trusted,
  credentials: true,
  allowMethods: ["GET", "POST", "PUT", "PATCH", "DELETE"],
  exposeHeaders: ["X-Request-Id", "Retry-After", "Content-Disposition"],
  maxAge: 7200,
});

/**
 * CORS for the exact origins in `ALLOWED_ORIGINS`; any other gets no CORS header at all. `cors` runs
 * on the finished reply: run first, it makes Hono copy a failed handler's cookies onto the error.
 */
export const allowTrustedOrigins: MiddlewareHandler<HttpEnv> = async (exchange, next) => {
  const { req, env } = exchange;
  const origin = req.header("origin");
  const isPreflight = req.method === "OPTIONS" && origin !== undefined;
  if (isPreflight) exchange.res = new Response(null, { status: 204 });
  else await next();

  if (origin !== undefined && isTrustedOrigin(env.settings, origin)) {
    await addCorsHeaders(exchange, async () => {});
  } else {
    exchange.res.headers.append("Vary", "Origin");
  }
};
