import { setTimeout } from "node:timers/promises";
import { MINUTE } from "../../platform/time.ts";

/**
 * `wrangler dev` fires no trigger by itself. This fires each at the start and then every minute,
 * whatever its line says: every task is safe to repeat, and nobody waits an hour to try one.
 */
export async function tickCrons(
  url: string,
  crons: readonly string[],
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    for (const cron of crons) {
      const trigger = `${url}/cdn-cgi/local/scheduled?${new URLSearchParams({ cron })}`;
      const outcome = await fetch(trigger, { signal }).then((reply) => reply.text(), String);
      if (outcome !== "ok" && !signal.aborted) console.error(`Cron "${cron}" failed: ${outcome}`);
    }
    await setTimeout(MINUTE, undefined, { signal }).catch(() => undefined);
  }
}
