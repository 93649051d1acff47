import { SECOND } from "./time.ts";

/** KV refuses a second write to a key within a second. */
const REST = 1.1 * SECOND;

interface Turn {
  writtenAt: number;
  /** Counts the writes that were asked for, so that one that waits can tell if it is the last. */
  asked: number;
}

const turns = new Map<string, Turn>();

function turnOf(key: string, now: number): Turn {
  for (const [other, { writtenAt }] of turns) {
    if (Math.abs(now - writtenAt) > 2 * REST) turns.delete(other);
  }
  const turn = turns.get(key) ?? { writtenAt: now - REST, asked: 0 };
  turns.set(key, turn);
  return turn;
}

/**
 * Too soon after this isolate's last write to the key, a write waits, and gives way to a later one.
 * If another isolate has just written, its value stands: all that KV holds is a copy or a note.
 */
export async function writeInTurn(key: string, write: () => Promise<void>): Promise<void> {
  const now = Date.now();
  const turn = turnOf(key, now);
  const place = ++turn.asked;
  const wait = turn.writtenAt + REST - now;
  if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
  if (place !== turn.asked) return;
  turn.writtenAt = Date.now();
  try {
    await write();
  } catch (error) {
    if (!String(error).includes("KV PUT failed: 429")) throw error;
  }
}
