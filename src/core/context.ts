import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../platform/batch.ts";
import type { Runtime } from "../platform/runtime.ts";
import { type Access, can, enforceAccess } from "./access/authorize.ts";
import { accountIdOf, type Caller } from "./access/caller.ts";
import { all } from "./access/grants.ts";
import { type Identification, identify } from "./access/identify.ts";
import type { Event } from "./events/event.ts";
import { type EventRef, lookUpEvent } from "./events/lookup.ts";
import { found, Refusal } from "./refusals.ts";
import { type OwnRegistration, selectOwnRegistrations } from "./registrations/lookup.ts";

/** What an entrance knows about a request before the database is asked. */
export interface Visitor {
  credential?: string | undefined;
  ip?: string | undefined;
  userAgent?: string | undefined;
}

/** The first argument of every core operation. */
export interface Context extends Runtime {
  caller: Caller;
  client: Omit<Visitor, "credential">;
  /** Set by `once`, while the request holds this key. */
  idempotencyKey?: string;
}

export interface EventContext extends Context {
  event: Event;
  /** The caller's own registrations at the event, one per kind. */
  own: readonly OwnRegistration[];
  /** What the request's `Preload` read, if it had one. */
  preloaded?: { by: Preload; rows: unknown } | undefined;
}

/** A further read about the caller, which shares the context's round trip. */
export type Preload = (runtime: Runtime, eventId: SQL, accountId: string | SQL) => Step;

/** For an operation that acts at the event where there is one, and otherwise on the deployment. */
export type ScopedContext = Context & { event?: { id: string } | undefined };

/** At most one round trip: none for a caller with no credential. */
export async function loadContext(runtime: Runtime, visitor: Visitor): Promise<Context> {
  const { credential, ...client } = visitor;
  const who = await identify(runtime, credential);
  const [identified] = await runtime.db.batch([who.lookup]);
  return { ...runtime, client, caller: who.conclude(identified) };
}

/** One round trip: the caller, their roles, the event with its forms, and their registrations. */
export async function loadEventContext(
  runtime: Runtime,
  visitor: Visitor,
  ref: EventRef,
  preload?: Preload,
): Promise<EventContext> {
  const { credential, ...client } = visitor;
  return loadEventContextAs(runtime, client, await identify(runtime, credential), ref, preload);
}

/** `loadEventContext`, but whoever lacks `access` is refused for that, not told that nothing is there. */
export async function loadNamedEventContext(
  runtime: Runtime,
  visitor: Visitor,
  ref: EventRef,
  access: Access,
): Promise<EventContext> {
  try {
    return await loadEventContext(runtime, visitor, ref);
  } catch (error) {
    if (error instanceof Refusal) enforceAccess(await loadContext(runtime, visitor), access);
    throw error;
  }
}

/** `loadEventContext`, for a caller whom something other than a credential names. */
export async function loadEventContextAs(
  runtime: Runtime,
  client: Context["client"],
  who: Identification,
  ref: EventRef,
  preload?: Preload,
): Promise<EventContext> {
  const where = lookUpEvent(runtime, ref);
  const [identified, eventRows, own, rows] = await runtime.db.batch([
    who.lookup,
    where.lookup,
    who.accountId !== undefined && selectOwnRegistrations(runtime, where.eventId, who.accountId),
    who.accountId !== undefined && preload?.(runtime, where.eventId, who.accountId),
  ]);
  const caller = who.conclude(identified);
  const event = where.conclude(eventRows);
  if (!event || !isVisible(event, caller)) {
    // Someone whose token has run out should hear that, not that their event is gone.
    const hasBadCredential = caller.kind === "stranger" && caller.cause !== "unauthenticated";
    throw new Refusal(hasBadCredential ? caller.cause : "event_not_found");
  }
  if (caller.kind === "stranger") return { ...runtime, client, caller, event, own: [] };
  const preloaded = preload && { by: preload, rows };
  return { ...runtime, client, caller, event, own: own ?? [], preloaded };
}

function isVisible(event: Event, caller: Caller): boolean {
  if (event.deletedAt !== null) return can({ caller, event }, all("events:manage"));
  if (!event.hidden) return true;
  const worksThere = "roles" in caller && caller.roles.some(({ eventId }) => eventId === event.id);
  return worksThere || can({ caller, event }, all("events:read"));
}

/** For jobs and scheduled tasks, which act as Hackdesk itself. */
export function systemContext(runtime: Runtime): Context {
  return { ...runtime, client: {}, caller: { kind: "system" } };
}

/** The same caller at an event that was found some other way than through the request's path. */
export function atEvent(ctx: Context, event: Event): EventContext {
  return { ...ctx, event, own: [], preloaded: undefined };
}

/** One round trip: the event as it is now, and the caller's registrations there. */
export async function enterEvent(ctx: Context, { id }: { id: string }): Promise<EventContext> {
  const where = lookUpEvent(ctx, { id });
  const accountId = accountIdOf(ctx.caller);
  const [eventRows, own] = await ctx.db.batch([
    where.lookup,
    accountId !== null && selectOwnRegistrations(ctx, sql`${id}`, accountId),
  ]);
  return { ...atEvent(ctx, found(where.conclude(eventRows), "event_not_found")), own: own ?? [] };
}
