import type { Hono } from "hono";
import { z } from "zod";
import { type Access, enforceAccess } from "../../core/access/authorize.ts";
import { type Context, loadContext, loadEventContext, type Visitor } from "../../core/context.ts";
import { CURRENT_EVENT, type EventRef } from "../../core/events/lookup.ts";
import { Refusal } from "../../core/refusals.ts";
import type { Exchange, HttpEnv } from "../../http/exchange.ts";
import { explainFailure, retryAfterHeader } from "../../http/failure.ts";
import { bearerToken, visitorOf } from "../../http/visitor.ts";
import type { Env } from "../../platform/bindings.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { commaSeparated, readSettings } from "../../platform/settings.ts";
import type { CompatibleApi, CompatRoute } from "./api.ts";

/** Names the core's refusal beside the original's wording, which is often less exact. */
const REFUSAL_HEADER = "X-Refusal-Code";

interface Mount {
  api: CompatibleApi;
  route: CompatRoute;
  pattern: string;
}

function mountedNames(env: Env, apis: readonly CompatibleApi[]): readonly string[] {
  const names = apis.map(({ name }) => name);
  if (!env.COMPATIBLE_APIS) return names;
  const schema = z.object({
    COMPATIBLE_APIS: commaSeparated.pipe(z.array(z.enum(["none", ...names]))),
  });
  return readSettings(env, schema).COMPATIBLE_APIS;
}

/** The originals check the caller before they look for what the request names. */
async function loadNamedEvent(
  runtime: Runtime,
  visitor: Visitor,
  event: EventRef | undefined,
  access: Access,
): Promise<Context> {
  if (event === undefined) return loadContext(runtime, visitor);
  try {
    return await loadEventContext(runtime, visitor, event);
  } catch (error) {
    if (error instanceof Refusal) enforceAccess(await loadContext(runtime, visitor), access);
    throw error;
  }
}

async function serve(
  { api, route }: Mount,
  exchange: Exchange,
  params: Record<string, string>,
): Promise<Response> {
  const runtime = exchange.env;
  let ctx: Context | undefined;
  try {
    const request = { exchange, params, input: await api.readInput(exchange, route) };
    const visitor = visitorOf(exchange, api.credential(request, route) ?? bearerToken(exchange));
    ctx = await (api.singleEvent
      ? loadEventContext(runtime, visitor, params.eventSlug ?? CURRENT_EVENT)
      : loadNamedEvent(runtime, visitor, route.event?.(request), route.access));
    enforceAccess(ctx, route.access);
    return await route.handle({ ...request, ctx });
  } catch (error) {
    const refusal = explainFailure(runtime.log, error);
    const response = api.fail({ refusal, exchange, route, ctx });
    const headers = refusal && { [REFUSAL_HEADER]: refusal.code, ...retryAfterHeader(refusal) };
    for (const [name, value] of Object.entries(headers ?? {})) response.headers.set(name, value);
    return response;
  }
}

function mountsOf(api: CompatibleApi): Mount[] {
  const eventPrefixes = api.singleEvent ? ["", "/e/:eventSlug"] : [""];
  const prefixes = eventPrefixes.flatMap((outer) =>
    ["", ...(api.prefixes ?? [])].map((inner) => outer + inner),
  );
  // The first match wins, so `/hacker/self` must come before `/hacker/:id`.
  const paramCount = ({ path }: CompatRoute): number => path.split(":").length;
  return api.routes
    .toSorted((a, b) => paramCount(a) - paramCount(b))
    .flatMap((route) => prefixes.map((prefix) => ({ api, route, pattern: prefix + route.path })));
}

export function mountCompatibleApis(app: Hono<HttpEnv>, apis: readonly CompatibleApi[]): void {
  const isMounted = ({ api }: Mount, { env }: Exchange): boolean =>
    mountedNames(env.env, apis).includes(api.name);
  const mounts = apis.flatMap(mountsOf);

  for (const mount of mounts) {
    app.on(mount.route.method, mount.pattern, (exchange, next) =>
      isMounted(mount, exchange) ? serve(mount, exchange, exchange.req.param()) : next(),
    );
  }

  // Hono matches by case, so a path in another spelling gets here once no route has taken it.
  const anyCase = mounts
    .filter(({ api }) => api.caseInsensitivePaths)
    .map((mount) => ({
      mount,
      matcher: new RegExp(`^${mount.pattern.replaceAll(/:(\w+)/g, "(?<$1>[^/]+)")}$`, "i"),
    }));
  app.use(async (exchange, next) => {
    const { method, path } = exchange.req;
    for (const { mount, matcher } of anyCase) {
      const match = mount.route.method === method && matcher.exec(path);
      if (match && isMounted(mount, exchange)) return serve(mount, exchange, { ...match.groups });
    }
    return next();
  });
}
