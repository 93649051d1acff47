// How much memory the Worker's isolate holds while it works. Local workerd has no limit of its own.
import { setTimeout as sleep } from "node:timers/promises";
import { Response } from "miniflare";
import { buildWorker } from "../support/build.ts";
import { inspect } from "../support/inspector.ts";
import { type Server, startServer } from "../support/server.ts";

export const MEGABYTE = 2 ** 20;

/** Spread into a figure. */
export const ISOLATE = { unit: "MB", target: { atMost: 128 } };

const SAMPLE_EVERY_MS = 100;

/**
 * Samples are taken only while the Worker waits. In between, this cap on V8's heap ends a Worker
 * that holds too much, and the benchmark with it. It also makes V8 collect garbage, as it must
 * under Cloudflare's limit.
 */
const V8_FLAGS = "--max-old-space-size=64 --max-semi-space-size=4";

interface HeapUsage {
  usedSize: number;
  embedderHeapUsedSize: number;
  /** The contents of `ArrayBuffer`s, which are outside the heap and its cap. */
  backingStorageSize: number;
}

async function startCapped(
  entry: string,
  storage: string,
  sample: () => Promise<void>,
): Promise<Server> {
  const script = await buildWorker(entry);
  const GAUGE = (): Promise<Response> => sample().then(() => new Response());
  process.env.MINIFLARE_WORKERD_V8_FLAGS = V8_FLAGS;
  try {
    return await startServer({ script, storage, inspectorPort: 0, serviceBindings: { GAUGE } });
  } finally {
    delete process.env.MINIFLARE_WORKERD_V8_FLAGS;
  }
}

/**
 * The most megabytes that a new isolate held during `work`, its code and garbage included. A watched
 * Worker asks for a sample before and after each trip to D1, and at every fifth file.
 */
export async function peakMegabytes(
  entry: string,
  storage: string,
  work: (server: Server) => Promise<void>,
): Promise<number> {
  await using server = await startCapped(entry, storage, sample);
  using inspector = await inspect(server);
  let peak = 0;
  async function sample(): Promise<void> {
    const usage = await inspector.call<HeapUsage>("Runtime.getHeapUsage");
    peak = Math.max(peak, usage.usedSize + usage.embedderHeapUsedSize + usage.backingStorageSize);
  }

  let isWorking = true;
  const working = work(server).finally(() => {
    isWorking = false;
  });
  while (isWorking) await Promise.race([working, sample().then(() => sleep(SAMPLE_EVERY_MS))]);
  await working;
  await sample();
  return peak / MEGABYTE;
}
