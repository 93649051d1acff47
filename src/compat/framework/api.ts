import type * as z from "zod";
import type { Context, Preload } from "../../core/kernel/context.ts";
import type { Refusal } from "../../core/kernel/refusals.ts";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import type { Visitor } from "../../core/model/context/load.ts";
import type { EventRef } from "../../core/model/events/lookup.ts";
import type { Exchange, Method } from "../../http/exchange.ts";
import type { TrustedOrigins } from "../../platform/settings.ts";

/** A request as a compatible API reads it. `Input` is whatever that API makes of body and query. */
export interface Incoming<Input> {
  exchange: Exchange;
  params: Readonly<Record<string, string>>;
  input: Input;
}

export interface Call<Ctx extends Context, Input> extends Incoming<Input> {
  ctx: Ctx;
}

export interface CompatRoute<Ctx extends Context = Context, Input = unknown> {
  method: Method;
  /** The original's path, with parameters as `:name`. */
  path: string;
  /** There is no default, so that a public route is a visible choice. */
  access: Access;
  /** In an API that spans events: the event that this request names, to load with the caller. */
  event?(request: Incoming<Input>): EventRef | undefined;
  /** For a route that finds its caller and event in some other way. */
  load?(visitor: Visitor, request: Incoming<Input>): Promise<Ctx>;
  /** In a single-event API: more to read about the caller in the same trip. */
  preload?: Preload;
  handle(call: Call<Ctx, Input>): Response | Promise<Response>;
}

export interface Failure<Ctx extends Context, Input> {
  /** Nothing means a fault of ours: answer 500, with `exchange.env.requestId`. */
  refusal: Refusal | undefined;
  exchange: Exchange;
  route: CompatRoute<Ctx, Input>;
  /** Absent when the request failed before its caller was known. */
  ctx: Ctx | undefined;
}

/** Another system's API, as a translation to and from the core. */
export interface CompatibleApi<Ctx extends Context = Context, Input = unknown> {
  /** Its name in the setting `COMPATIBLE_APIS`. */
  name: string;
  /** It acts on the current event, or under `/e/{slug}` on that one, and `Ctx` is an `EventContext`. */
  singleEvent: boolean;
  /** Further prefixes under which the original's clients call it. */
  prefixes?: readonly string[];
  caseInsensitivePaths?: boolean;
  /** Its own settings, for `hackdesk doctor`, which cannot always know the trusted origins. */
  settings?(origins: TrustedOrigins | undefined): z.ZodObject;
  routes: readonly CompatRoute<Ctx, Input>[];
  readInput(exchange: Exchange, route: CompatRoute<Ctx, Input>): Promise<Input>;
  /** Where the original carries its credential. A Bearer header works on every API besides. */
  credential(request: Incoming<Input>, route: CompatRoute<Ctx, Input>): string | undefined;
  /** The one place where refusals get this API's statuses and bodies. */
  fail(failure: Failure<Ctx, Input>): Response;
}
