import { isOffline } from "./api.ts";

const PREFIX = "hackdesk.";

/** Loads something and keeps a copy on this device, which stands in while there is no network. */
export async function remembered<Value>(key: string, load: () => Promise<Value>): Promise<Value> {
  let value: Value;
  try {
    value = await load();
  } catch (error) {
    const copy = isOffline(error) ? localStorage.getItem(PREFIX + key) : null;
    if (copy === null) throw error;
    return JSON.parse(copy);
  }
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // Storage that is full or forbidden costs only the offline copy.
  }
  return value;
}

/** Aborts as the device forgets, after which nothing may be stored on it. */
export const forgetting = new AbortController();

/** Devices are shared at events, so signing out leaves nothing of anyone behind. */
export async function forgetDevice(): Promise<void> {
  forgetting.abort(new Error("This device was cleared. Reload the page to carry on."));
  localStorage.clear();
  for (const { name } of await indexedDB.databases()) {
    if (name) indexedDB.deleteDatabase(name);
  }
}
