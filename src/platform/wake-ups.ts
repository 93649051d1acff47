import type { WakeUp } from "./bindings.ts";
import { SECOND } from "./time.ts";

/** Up to this many a second, each commit wakes the queue at once. */
const PROMPT_PER_SECOND = 25;

interface Second {
  endsAt: number;
  commits: number;
}

const seconds = new WeakMap<Queue<WakeUp>, Second>();

/**
 * Tells the queue that jobs are due. In a rush, one wake-up that is delayed past the end of this
 * second serves for all of its further commits: a consumer takes whatever is due when it runs.
 */
export async function wakeSoon(queue: Queue<WakeUp>, message: WakeUp): Promise<void> {
  const now = performance.now();
  let second = seconds.get(queue);
  if (!second || now >= second.endsAt) {
    second = { endsAt: now + SECOND, commits: 0 };
    seconds.set(queue, second);
  }
  second.commits += 1;
  if (second.commits <= PROMPT_PER_SECOND) await queue.send(message);
  else if (second.commits === PROMPT_PER_SECOND + 1) await queue.send(message, { delaySeconds: 1 });
}
