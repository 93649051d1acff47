import type * as z from "zod";
import type { Runtime } from "../../../platform/runtime.ts";
import { SECOND } from "../../../platform/time.ts";

interface Cache<Figures> {
  key: string;
  schema: z.ZodType<Figures>;
  /** KV takes no less than a minute. */
  lastsMs: number;
  refresh?: boolean;
  /** Figures that were cheap to compute are better live. */
  isCheap?(figures: Figures): boolean;
}

/** Figures on their way to KV, which takes only one write a second to a key. */
const unwritten = new Map<string, string>();

/** KV may keep an entry past its expiry, so the clock decides. One of another shape is a miss. */
async function readCache<Figures extends { computedAt: number }>(
  { kv, log, now }: Runtime,
  { key, schema, lastsMs }: Cache<Figures>,
): Promise<Figures | undefined> {
  try {
    const text = unwritten.get(key);
    const stored = schema.safeParse(text ? JSON.parse(text) : await kv.get(key, "json")).data;
    return stored && now - stored.computedAt < lastsMs ? stored : undefined;
  } catch (error) {
    log.error("the statistics cache could not be read", error);
    return undefined;
  }
}

async function writeCache<Figures>(
  { kv }: Runtime,
  { key, schema, lastsMs }: Cache<Figures>,
  figures: Figures,
): Promise<void> {
  const text = JSON.stringify(schema.encode(figures));
  unwritten.set(key, text);
  try {
    await kv.put(key, text, { expirationTtl: lastsMs / SECOND });
  } finally {
    if (unwritten.get(key) === text) unwritten.delete(key);
  }
}

/** Figures from KV while they are fresh, and otherwise computed and kept. KV failing fails nothing. */
export async function cached<Figures extends { computedAt: number }>(
  runtime: Runtime,
  cache: Cache<Figures>,
  compute: () => Promise<Figures>,
): Promise<Figures> {
  const stored = cache.refresh ? undefined : await readCache(runtime, cache);
  if (stored) return stored;

  const figures = await compute();
  if (!cache.isCheap?.(figures)) runtime.defer(writeCache(runtime, cache, figures));
  return figures;
}

/** More entries than this are left to expire, since an invocation may make only so many calls. */
const MOST_DROPPED = 50;

export async function dropCached({ kv }: Runtime, prefix: string): Promise<void> {
  for (const key of unwritten.keys()) if (key.startsWith(prefix)) unwritten.delete(key);
  const { keys } = await kv.list({ prefix, limit: MOST_DROPPED });
  await Promise.all(keys.map(({ name }) => kv.delete(name)));
}
