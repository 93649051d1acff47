import { useEffect } from "preact/hooks";
import { type Load, useLoad } from "./use-load.ts";

interface Pace<Value> {
  everyMs: number;
  /** Refreshing pauses while this is true of the current value. */
  until?(value: Value): boolean;
}

/** `useLoad`, repeated at intervals while the tab is visible. A failed refresh keeps the value. */
export function useLive<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  { everyMs, until }: Pace<Value>,
): Load<Value> {
  const loaded = useLoad(load, inputs);
  const { value, busy } = loaded;
  useEffect(() => {
    if (busy || (value !== undefined && until?.(value))) return;
    let isCurrent = true;
    const timer = setInterval(async () => {
      const fresh = document.hidden ? undefined : await load().catch(() => undefined);
      if (isCurrent && fresh !== undefined) loaded.set(fresh);
    }, everyMs);
    return () => {
      isCurrent = false;
      clearInterval(timer);
    };
  }, [value, busy, everyMs]);
  return loaded;
}
