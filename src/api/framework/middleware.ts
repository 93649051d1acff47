// The links of a native route's chain. `serve.ts` puts them in order.

import { zValidator } from "@hono/zod-validator";
import type { MiddlewareHandler } from "hono";
import type * as z from "zod";
import type { Context } from "../../core/kernel/context.ts";
import { parseInput, refusals } from "../../core/kernel/refusals.ts";
import { type Access, enforceAccess } from "../../core/kernel/rights/authorize.ts";
import { accountIdOf } from "../../core/kernel/rights/caller.ts";
import { loadContext, loadEventContext, type Visitor } from "../../core/model/context/load.ts";
import { parseJson, readBytes, readText } from "../../http/body.ts";
import type { Exchange, HttpEnv } from "../../http/exchange.ts";
import { bearerToken, cookieCredential, visitorOf } from "../../http/visitor.ts";
import type { Route } from "./route.ts";

export const SESSION_COOKIE = "hackdesk_session";

type Middleware = MiddlewareHandler<HttpEnv>;

async function usualContext(exchange: Exchange, visitor: Visitor, route: Route): Promise<Context> {
  const event = exchange.req.param("event");
  return event === undefined
    ? loadContext(exchange.env, visitor)
    : loadEventContext(exchange.env, visitor, event, await route.preload?.(exchange));
}

/** Tabs share one cookie, so an old tab would otherwise act for whoever has signed in since. */
function requireExpectedAccount({ req }: Exchange, { caller }: Context): void {
  const expected = req.header("x-expected-account");
  const actual = accountIdOf(caller);
  if (expected && actual && expected !== actual) throw refusals.other_account();
}

/** Finds the caller, and the event if the path names one, and keeps them as `ctx`. */
export function withContext(route: Route): Middleware {
  const load = route.context ?? usualContext;
  return async (exchange, next) => {
    const credential = bearerToken(exchange) ?? cookieCredential(exchange, SESSION_COOKIE);
    const ctx = await load(exchange, visitorOf(exchange, credential), route);
    requireExpectedAccount(exchange, ctx);
    exchange.set("ctx", ctx);
    await next();
  };
}

export function requireAccess(access: Access): Middleware {
  return (exchange, next) => {
    enforceAccess(exchange.get("ctx"), access);
    return next();
  };
}

const JSON_TYPE = /^application\/(.+\+)?json\b/i;
const USUAL_JSON_TYPE = /^application\/json(;[^,]*)?$/;

/** Refuses a body that is too large, is not JSON or is nested too deep. An empty one is `{}`. */
export const limitJsonBody: Middleware = async ({ req }, next) => {
  const text = await readText(req.raw);
  const type = req.header("content-type");
  if (text !== "" && !JSON_TYPE.test(type ?? "")) {
    throw refusals.unsupported_media_type({
      message: "Send JSON, with the header Content-Type: application/json.",
    });
  }
  const value = parseJson(text || "{}");
  // The validator calls `req.json()`, which would parse the body a second time.
  req.json = async <Value>() => value as Value;
  if (type !== undefined && !USUAL_JSON_TYPE.test(type)) req.raw = await labelledAsJson(req.raw);
  await next();
};

/** Hono knows fewer spellings of JSON's type, and validates `{}` in place of a body with another. */
async function labelledAsJson(request: Request): Promise<Request> {
  const headers = new Headers(request.headers);
  headers.set("content-type", "application/json");
  const body = await readBytes(request, Number.POSITIVE_INFINITY);
  return new Request(request.url, { method: request.method, headers, body });
}

/** `parseInput` throws the API's own refusal, which names each failing field. */
export function validateJson(schema: z.ZodType): Middleware {
  return zValidator("json", schema, undefined, {
    validationFunction: (_, body) => ({ success: true, data: parseInput(schema, body) }),
  });
}

/** Of a parameter that is given twice, the first value counts. */
export function validateQuery(schema: z.ZodObject): Middleware {
  return zValidator("query", schema, undefined, {
    validationFunction(_, query) {
      for (const [name, value] of Object.entries(query)) {
        if (Array.isArray(value)) query[name] = value[0] ?? "";
      }
      return { success: true, data: parseInput(schema, query) };
    },
  });
}
