import { asc, eq, isNull, lt, lte, or, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { DAY, MINUTE } from "../../../platform/time.ts";
import { deleteSome } from "../../kernel/clean-up.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { linkedTo, type Member, selectMembers, viewMember } from "./members.ts";
import { discordRefusals } from "./refusals.ts";
import { discordSettings } from "./settings.ts";
import { type DiscordEntry, type DiscordLink, discordEntries } from "./tables.ts";

export interface ClaimedEntry extends DiscordEntry {
  guildId: string | null;
  /** Null once they have unlinked. */
  member: Member | null;
}

interface Claim {
  /** The entry comes back after this long, unless it is acknowledged. */
  leaseMs?: number | undefined;
  /** For a bot that reports only its failures, by requeueing. */
  acknowledge?: boolean | undefined;
}

/**
 * Replaces a member's entries, so that a stale one cannot be requeued over a newer. Roles that were
 * still waiting to be taken away are carried over.
 */
export function replaceEntriesStep(
  { db, now }: Runtime,
  { eventId, discordId }: DiscordLink,
  { held, lost }: { held: string[]; lost: string[] },
): Step {
  const theirs = allOf(
    eq(discordEntries.discordId, discordId),
    eq(discordEntries.eventId, eventId),
  );
  const entry = { eventId, discordId, queuedAt: now, dueAt: now };
  const revertId = newId(now);
  const toRemove = sql`(select json_group_array(value) from (
    select value from json_each(${JSON.stringify(lost)})
    union select waiting.value from ${discordEntries}, json_each(${discordEntries.roles}) as waiting
      where ${theirs} and ${discordEntries.revert} and ${discordEntries.acknowledgedAt} is null
    except select value from json_each(${JSON.stringify(held)})))`;
  const isSuperseded = sql`(${discordEntries.id} <> ${revertId} or ${discordEntries.roles} = '[]')`;
  return [
    db.insert(discordEntries).values({ ...entry, id: revertId, revert: true, roles: toRemove }),
    db.delete(discordEntries).where(allOf(theirs, isSuperseded)),
    held.length > 0 &&
      db.insert(discordEntries).values({ ...entry, id: newId(now), revert: false, roles: held }),
  ];
}

/** The entry that has been due longest. With none, it costs one indexed read and writes nothing. */
export async function claimEntry(
  ctx: EventContext,
  { leaseMs = MINUTE, acknowledge = false }: Claim = {},
): Promise<ClaimedEntry | null> {
  authorize(ctx, all("integrations:manage"));
  const { db, event, now } = ctx;
  const { id, eventId, dueAt, acknowledgedAt } = discordEntries;
  const next = db
    .select({ id })
    .from(discordEntries)
    .where(allOf(eq(eventId, event.id), isNull(acknowledgedAt), lte(dueAt, now)))
    .orderBy(asc(dueAt), sql`rowid`)
    .limit(1);
  const [entry] = await db
    .update(discordEntries)
    .set(acknowledge ? { acknowledgedAt: now } : { dueAt: now + leaseMs })
    .where(sql`${id} = ${next}`)
    .returning();
  if (!entry) return null;
  const [row] = await selectMembers(ctx, linkedTo(ctx, entry.discordId));
  return {
    ...entry,
    guildId: discordSettings.of(event).discordGuildId,
    member: row ? viewMember(row) : null,
  };
}

async function settle(
  ctx: EventContext,
  id: string,
  set: Partial<Pick<DiscordEntry, "acknowledgedAt" | "dueAt">>,
): Promise<void> {
  authorize(ctx, all("integrations:manage"));
  const isIt = allOf(eq(discordEntries.id, id), eq(discordEntries.eventId, ctx.event.id));
  await ctx.db.batch([
    guard(anyRow(discordEntries, isIt), discordRefusals.discord_entry_not_found()),
    ctx.db.update(discordEntries).set(set).where(isIt),
  ]);
}

export function acknowledgeEntry(ctx: EventContext, id: string): Promise<void> {
  return settle(ctx, id, { acknowledgedAt: ctx.now });
}

/** Puts an entry back, acknowledged or not. */
export function requeueEntry(ctx: EventContext, id: string, dueAt = ctx.now): Promise<void> {
  return settle(ctx, id, { acknowledgedAt: null, dueAt });
}

export async function forgetOldEntries(runtime: Runtime): Promise<void> {
  const { acknowledgedAt, queuedAt } = discordEntries;
  const isOld = or(lt(acknowledgedAt, runtime.now - DAY), lt(queuedAt, runtime.now - 90 * DAY));
  await deleteSome(runtime, discordEntries, isOld as SQL);
}
