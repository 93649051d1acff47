import { isUnreachable } from "./api.ts";
import { readStored, store } from "./storage.ts";

/** A venue's network more often hangs than fails. */
const PATIENCE_MS = 4000;

const asked = new Set<string>();

/**
 * Loads something and keeps a copy on this device, which is used while the server is out of
 * reach. Only a page's first load times out: a later one follows a change, so the copy is stale.
 */
export function remembered<Value>(key: string, load: () => Promise<Value>): Promise<Value> {
  const copy = readStored(key);
  const fresh = load().then((value) => {
    if (!forgetting.signal.aborted) store(key, value === null ? null : JSON.stringify(value));
    return value;
  });
  const isFirst = !asked.has(key);
  asked.add(key);
  if (copy === null) return fresh;
  return new Promise((resolve, reject) => {
    const fallBack = (): void => resolve(JSON.parse(copy));
    if (isFirst) setTimeout(fallBack, PATIENCE_MS);
    fresh.then(resolve, (error: unknown) => (isUnreachable(error) ? fallBack() : reject(error)));
  });
}

/** Aborts when signing out clears this device. Nothing may be stored after that. */
export const forgetting = new AbortController();

/** Devices are shared at events, so signing out leaves nothing of anyone behind. */
export async function forgetDevice(): Promise<void> {
  forgetting.abort(new Error("This device was cleared. Reload the page to carry on."));
  localStorage.clear();
  for (const { name } of await indexedDB.databases()) {
    if (name) indexedDB.deleteDatabase(name);
  }
}
