import type { SQL } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import type { Event } from "../model/events/event.ts";
import type { OwnRegistration } from "../model/registrations/lookup.ts";
import type { Caller } from "./rights/caller.ts";

/** The first argument of every core operation. */
export interface Context extends Runtime {
  caller: Caller;
  client: { ip?: string | undefined; userAgent?: string | undefined };
  /** Set by `once`, while the request holds this key. */
  idempotencyKey?: string;
  /** Set for a change that no budget may hold up: an erasure, or a yes that the door records. */
  spendsNoBudget?: true;
}

export interface EventContext extends Context {
  event: Event;
  /** The caller's own registrations at the event, one per kind. */
  own: readonly OwnRegistration[];
  /** Those that others filed under the caller's address, while it is unconfirmed. Not in `own`. */
  withheld: readonly { id: string; kind: string }[];
  /** What the request's `Preload` read, if it had one. */
  preloaded?: { by: Preload; rows: unknown } | undefined;
}

/** A further read about the caller, which shares the context's round trip. */
export type Preload = (runtime: Runtime, eventId: SQL, accountId: string | SQL) => Step;

/** For an operation that acts at the event where there is one, and otherwise on the deployment. */
export type ScopedContext = Context & { event?: { id: string } | undefined };

/** For jobs and scheduled tasks, which act as Hackdesk itself. */
export function systemContext(runtime: Runtime): Context {
  return { ...runtime, client: {}, caller: { kind: "system" } };
}

/** The same caller at an event that was found some other way than through the request's path. */
export function atEvent(ctx: Context, event: Event): EventContext {
  return { ...ctx, event, own: [], withheld: [], preloaded: undefined };
}
