import type * as z from "zod";
import type { Runtime } from "../../platform/runtime.ts";
import { SECOND } from "../../platform/time.ts";

interface Cache<Figures> {
  key: string;
  schema: z.ZodType<Figures>;
  /** KV takes no less than a minute. */
  lastsMs: number;
  refresh?: boolean;
  /** Figures that were cheap to compute are better live. */
  isCheap?(figures: Figures): boolean;
}

/** KV may keep an entry past its expiry, so the clock decides. One of another shape is a miss. */
async function readCache<Figures extends { computedAt: number }>(
  { kv, log, now }: Runtime,
  { key, schema, lastsMs }: Cache<Figures>,
): Promise<Figures | undefined> {
  try {
    const stored = schema.safeParse(await kv.get(key, "json")).data;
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
  await kv.put(key, text, { expirationTtl: lastsMs / SECOND });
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
