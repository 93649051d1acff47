import { env } from "./workerd.ts";

const originals = new Map<string, unknown>();

/** Sets optional settings or replaces bindings, until the file ends. `undefined` unsets one. */
export function useSettings(settings) {
  for (const [name, value] of Object.entries(settings)) {
    if (!originals.has(name)) originals.set(name, env[name]);
    env[name] = value;
  }
}

export function restoreSettings() {
  for (const [name, value] of originals) env[name] = value;
  originals.clear();
}
