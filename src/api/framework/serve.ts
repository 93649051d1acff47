import type { Hono } from "hono";
import * as z from "zod";
import { enforceAccess } from "../../core/access/authorize.ts";
import { type Context, loadContext, loadEventContext } from "../../core/context.ts";
import { once } from "../../core/idempotency/once.ts";
import { loadPhaseContext } from "../../core/phases/callers.ts";
import { invalidField, parseInput, Refusal } from "../../core/refusals.ts";
import { MAX_TABLE_BYTES } from "../../core/tabular/table.ts";
import { parseJson, readBytes, readText } from "../../http/body.ts";
import type { Exchange, HttpEnv } from "../../http/exchange.ts";
import { bearerToken, cookieCredential, visitorOf } from "../../http/visitor.ts";
import { digest } from "../../platform/secrets.ts";
import { encodeReply } from "./encode.ts";
import type { Route } from "./route.ts";

export const SESSION_COOKIE = "hackdesk_session";

const noQuery = z.strictObject({});

async function contextOf({ method, access, preload }: Route, exchange: Exchange): Promise<Context> {
  const credential = bearerToken(exchange) ?? cookieCredential(exchange, SESSION_COOKIE);
  const visitor = visitorOf(exchange, credential);
  const { event, phase } = exchange.req.param();
  if (phase !== undefined) {
    return loadPhaseContext(exchange.env, visitor, {
      phaseId: phase,
      access,
      isRead: method === "GET",
    });
  }
  return event === undefined
    ? loadContext(exchange.env, visitor)
    : loadEventContext(exchange.env, visitor, event, await preload?.(exchange));
}

async function readJsonText({ req }: Exchange): Promise<string> {
  const text = await readText(req.raw);
  if (text === "") return "{}";
  if (/^application\/(.+\+)?json\b/i.test(req.header("content-type") ?? "")) return text;
  throw new Refusal("unsupported_media_type", {
    message: "Send JSON, with the header Content-Type: application/json.",
  });
}

/** Tables are the largest bodies that take a key. The handler still applies its own limit. */
async function fingerprintOf({ req }: Exchange): Promise<string> {
  const { pathname, search } = new URL(req.url);
  return digest(`${pathname}${search} ${digest(await readBytes(req.raw, MAX_TABLE_BYTES))}`);
}

async function serve(route: Route, exchange: Exchange): Promise<Response> {
  const { req } = exchange;
  const ctx = await contextOf(route, exchange);
  enforceAccess(ctx, route.access);

  // A write that ignored a misspelt `dryRun` would be a trap, so a write's query is always checked.
  const querySchema = route.query ?? (route.method === "GET" ? undefined : noQuery);
  const query = querySchema && parseInput(querySchema, req.query());
  const body = route.body && parseInput(route.body, parseJson(await readJsonText(exchange)));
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
}

export function mountRoutes(app: Hono<HttpEnv>, routes: readonly Route[]): void {
  // The first match wins, so `/registrations/export` must come before `/registrations/{id}`.
  const paramCount = ({ path }: Route): number => path.split("{").length;
  for (const route of routes.toSorted((a, b) => paramCount(a) - paramCount(b))) {
    const pattern = route.path.replaceAll(/\{(\w+)\}/g, ":$1");
    app.on(route.method, pattern, (exchange) => serve(route, exchange));
  }
}
