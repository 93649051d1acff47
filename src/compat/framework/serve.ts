import type { Hono } from "hono";
import * as z from "zod";
import type { Context } from "../../core/kernel/context.ts";
import { enforceAccess } from "../../core/kernel/rights/authorize.ts";
import {
  loadContext,
  loadEventContext,
  loadNamedEventContext,
} from "../../core/model/context/load.ts";
import { CURRENT_EVENT } from "../../core/model/events/lookup.ts";
import type { Exchange, HttpEnv } from "../../http/exchange.ts";
import { explainFailure, retryAfterHeader } from "../../http/failure.ts";
import { bearerToken, visitorOf } from "../../http/visitor.ts";
import type { Env } from "../../platform/bindings.ts";
import { commaSeparated, readSettings } from "../../platform/settings.ts";
import type { CompatibleApi, CompatRoute, Incoming } from "./api.ts";

/** Names the core's refusal beside the original's wording, which is often less exact. */
const REFUSAL_HEADER = "X-Refusal-Code";

interface Mount {
  api: CompatibleApi;
  route: CompatRoute;
  pattern: string;
}

export function compatibleApisSetting(
  apis: readonly CompatibleApi[],
): z.ZodObject<{ COMPATIBLE_APIS: z.ZodType<string[]> }> {
  const name = z.enum(["none", ...apis.map((api) => api.name)]);
  return z.object({ COMPATIBLE_APIS: commaSeparated.pipe(z.array(name)) });
}

function mountedNames(env: Env, apis: readonly CompatibleApi[]): readonly string[] {
  if (!env.COMPATIBLE_APIS) return apis.map(({ name }) => name);
  return readSettings(env, compatibleApisSetting(apis)).COMPATIBLE_APIS;
}

function contextOf({ api, route }: Mount, request: Incoming<unknown>): Promise<Context> {
  const { exchange, params } = request;
  const visitor = visitorOf(exchange, api.credential(request, route) ?? bearerToken(exchange));
  if (route.load) return route.load(visitor, request);
  if (api.singleEvent)
    return loadEventContext(
      exchange.env,
      visitor,
      params.eventSlug ?? CURRENT_EVENT,
      route.preload,
    );
  const event = route.event?.(request);
  return event === undefined
    ? loadContext(exchange.env, visitor)
    : loadNamedEventContext(exchange.env, visitor, event, route.access);
}

async function serve(
  mount: Mount,
  exchange: Exchange,
  params: Record<string, string>,
): Promise<Response> {
  const { api, route } = mount;
  const runtime = exchange.env;
  let ctx: Context | undefined;
  try {
    const request = { exchange, params, input: await api.readInput(exchange, route) };
    ctx = await contextOf(mount, request);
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
