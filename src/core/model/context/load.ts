import { sql } from "drizzle-orm";
import type { Runtime } from "../../../platform/runtime.ts";
import { atEvent, type Context, type EventContext, type Preload } from "../../kernel/context.ts";
import { found, Refusal, refusals } from "../../kernel/refusals.ts";
import { type Access, can, enforceAccess } from "../../kernel/rights/authorize.ts";
import { accountIdOf, type Caller } from "../../kernel/rights/caller.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Event } from "../events/event.ts";
import { type EventRef, lookUpEvent } from "../events/lookup.ts";
import { eventRefusals } from "../events/refusals.ts";
import { type Identification, identify } from "../identify/identify.ts";
import { selectOwnRegistrations } from "../registrations/lookup.ts";
import { byReach } from "../registrations/ownership.ts";

/** What an entrance knows about a request before the database is asked. */
export interface Visitor {
  credential?: string | undefined;
  ip?: string | undefined;
  userAgent?: string | undefined;
}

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
    throw hasBadCredential ? refusals[caller.cause]() : eventRefusals.event_not_found();
  }
  if (caller.kind === "stranger")
    return { ...runtime, client, caller, event, own: [], withheld: [] };
  const preloaded = preload && { by: preload, rows };
  return { ...runtime, client, caller, event, ...byReach(caller, own ?? []), preloaded };
}

function isVisible(event: Event, caller: Caller): boolean {
  if (event.deletedAt !== null) return can({ caller, event }, all("events:manage"));
  if (!event.hidden) return true;
  const worksThere = "roles" in caller && caller.roles.some(({ eventId }) => eventId === event.id);
  return worksThere || can({ caller, event }, all("events:read"));
}

/** One round trip: the event as it is now, and the caller's registrations there. */
export async function enterEvent(ctx: Context, { id }: { id: string }): Promise<EventContext> {
  const where = lookUpEvent(ctx, { id });
  const accountId = accountIdOf(ctx.caller);
  const [eventRows, own] = await ctx.db.batch([
    where.lookup,
    accountId !== null && selectOwnRegistrations(ctx, sql`${id}`, accountId),
  ]);
  return {
    ...atEvent(ctx, found(where.conclude(eventRows), eventRefusals.event_not_found)),
    ...byReach(ctx.caller, own ?? []),
  };
}
