import type { Handler, Hono, MiddlewareHandler } from "hono";
import * as z from "zod";
import type { Context } from "../../core/kernel/context.ts";
import { once } from "../../core/kernel/idempotency/once.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import { MAX_TABLE_BYTES } from "../../core/kernel/tabular/table.ts";
import { readBytes } from "../../http/body.ts";
import type { Exchange, HttpEnv } from "../../http/exchange.ts";
import { digest } from "../../platform/secrets.ts";
import { encodeReply } from "./encode.ts";
import {
  limitJsonBody,
  requireAccess,
  validateJson,
  validateQuery,
  withContext,
} from "./middleware.ts";
import type { Route } from "./route.ts";

const noQuery = z.strictObject({});

/** What runs between loading the context and the handler. A route gets only what it declares. */
function checksOf({ method, access, query, body }: Route): MiddlewareHandler<HttpEnv>[] {
  const checks = [requireAccess(access)];
  // A write that ignored a misspelt `dryRun` would be a trap, so a write's query is always checked.
  if (query || method !== "GET") checks.push(validateQuery(query ?? noQuery));
  if (body) checks.push(limitJsonBody, validateJson(body));
  return checks;
}

/** Tables are the largest bodies that take a key. The handler still applies its own limit. */
async function fingerprintOf({ req }: Exchange): Promise<string> {
  const { pathname, search } = new URL(req.url);
  return digest(`${pathname}${search} ${digest(await readBytes(req.raw, MAX_TABLE_BYTES))}`);
}

interface Validated {
  out: { query: unknown; json: unknown };
}

/** Calls the route's own handler, and turns what it returns into the reply that it declares. */
function handlerOf(route: Route): Handler<HttpEnv, string, Validated> {
  return async (exchange) => {
    const { req } = exchange;
    const ctx = exchange.get("ctx");
    const [query, body] = [req.valid("query"), req.valid("json")];
    const handle = async (ctx: Context): Promise<unknown> =>
      route.handle({ ctx, params: req.param(), query, body, exchange } as never);

    const { reply } = route;
    if (reply === undefined) {
      await handle(ctx);
      return exchange.body(null, 204);
    }
    if (!(reply instanceof z.ZodType)) return (await handle(ctx)) as Response;

    const respond = async (ctx: Context): Promise<string> => encodeReply(reply, await handle(ctx));
    const key = route.idempotent && req.header("idempotency-key");
    if (key && key.length > 255) throw invalidField("Idempotency-Key", "At most 255 characters.");
    const json = key
      ? await once(ctx, { key, fingerprint: await fingerprintOf(exchange) }, respond)
      : await respond(ctx);
    return exchange.body(json, route.status ?? 200, { "Content-Type": "application/json" });
  };
}

export function mountRoutes(app: Hono<HttpEnv>, routes: readonly Route[]): void {
  // The first match wins, so `/registrations/export` must come before `/registrations/{id}`.
  const paramCount = ({ path }: Route): number => path.split("{").length;
  for (const route of routes.toSorted((a, b) => paramCount(a) - paramCount(b))) {
    const pattern = route.path.replaceAll(/\{(\w+)\}/g, ":$1");
    app.on(route.method, pattern, withContext(route), ...checksOf(route), handlerOf(route));
  }
}
