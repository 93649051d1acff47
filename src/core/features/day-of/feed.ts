// Reads an outside source through KV, so that a full venue costs it about one call a minute.
import * as z from "zod";
import { ServiceError } from "../../../platform/errors.ts";
import { SettingsError } from "../../../platform/settings.ts";
import { DAY, HOUR, instant, MINUTE, SECOND } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Limit } from "../../kernel/throttle/limits.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";

const FRESH_FOR = MINUTE;
const LONGEST_REST = HOUR;
const KEPT_FOR = 30 * DAY;

// KV is not atomic, so D1 decides which request refreshes. With no copy yet, a few may.
const REFRESHES: Limit = { name: "feed-refresh", most: 1, windowMs: FRESH_FOR };
const FIRST_READS: Limit = { ...REFRESHES, most: 5 };

export const feedStatusSchema = z
  .object({
    state: z
      .enum(["off", "notConfigured", "fresh", "stale", "unavailable"])
      .describe("`stale` is the last good copy of a source that fails; `unavailable` has none."),
    fetchedAt: instant.nullable(),
    problem: z.string().optional().describe("For those who manage the schedule."),
  })
  .meta({ id: "FeedStatus" });

type FeedStatus = z.output<typeof feedStatusSchema>;

/** Hackdesk's own items with those of the outside source, and how that source is doing. */
export interface Merged<Item> {
  items: Item[];
  feed: FeedStatus;
}

interface Source<Item> {
  name: string;
  /** The calendar or channel that the event names, if any. */
  id: string | null;
  item: z.ZodType<Item>;
  read(id: string): Promise<Item[]>;
}

interface Copy<Item> {
  items: Item[];
  fetchedAt: number | null;
  /** The source is left alone until then. */
  restUntil: number;
  problem?: string | undefined;
}

const NO_COPY = { items: [], fetchedAt: null, restUntil: 0 };

/** A copy of another shape, or a KV that fails, is a miss. */
async function readCopy<Item>(
  { kv, log }: EventContext,
  key: string,
  item: z.ZodType<Item>,
): Promise<Copy<Item>> {
  const schema = z.object({
    items: z.array(item),
    fetchedAt: z.number().nullable(),
    restUntil: z.number(),
    problem: z.string().optional(),
  });
  try {
    return schema.safeParse(await kv.get(key, "json")).data ?? NO_COPY;
  } catch (error) {
    log.error("a feed's copy could not be read", error);
    return NO_COPY;
  }
}

async function takeTurn(ctx: EventContext, limit: Limit, key: string): Promise<boolean> {
  try {
    await ctx.db.batch([throttleStep(ctx, limit, key)]);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

async function refreshed<Item>(
  { now, log }: EventContext,
  old: Copy<Item>,
  reading: Promise<Item[]>,
): Promise<Copy<Item>> {
  try {
    return { items: await reading, fetchedAt: now, restUntil: now + FRESH_FOR };
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    log.warn("outside service failed", { cause: error.message });
    const rest = Math.min(Math.max(error.failure.retryAfterMs ?? 0, FRESH_FOR), LONGEST_REST);
    return { ...old, restUntil: now + rest, problem: error.message };
  }
}

async function newestCopy<Item>(
  ctx: EventContext,
  source: Source<Item>,
  id: string,
): Promise<Copy<Item>> {
  const key = `feed:${source.name}:${ctx.event.id}:${id}`;
  const kept = await readCopy(ctx, key, source.item);
  if (ctx.now < kept.restUntil) return kept;
  if (!(await takeTurn(ctx, kept === NO_COPY ? FIRST_READS : REFRESHES, key))) return kept;
  const copy = await refreshed(ctx, kept, source.read(id));
  ctx.defer(ctx.kv.put(key, JSON.stringify(copy), { expirationTtl: KEPT_FOR / SECOND }));
  return copy;
}

/** A source that is down or not set up fails nothing: `feed` says so. */
export async function readFeed<Item>(
  ctx: EventContext,
  service: { settings(env: EventContext["env"]): unknown },
  source: Source<Item>,
): Promise<Merged<Item>> {
  if (source.id === null) return { items: [], feed: { state: "off", fetchedAt: null } };
  const told = (problem?: string): string | undefined =>
    can(ctx, all("schedule:manage")) ? problem : undefined;
  try {
    service.settings(ctx.env);
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    const problem = told(error.message);
    return { items: [], feed: { state: "notConfigured", fetchedAt: null, problem } };
  }
  const { items, fetchedAt, problem } = await newestCopy(ctx, source, source.id);
  const stateOfCopy = problem === undefined ? "fresh" : "stale";
  const state = fetchedAt === null ? "unavailable" : stateOfCopy;
  return { items, feed: { state, fetchedAt, problem: told(problem) } };
}
