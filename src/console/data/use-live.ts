import { useEffect } from "preact/hooks";
import { type Load, useLoad } from "./use-load.ts";

interface Pace<Value> {
  everyMs: number;
  /** Nothing is asked while this holds of what is shown. */
  until?(value: Value): boolean;
}

/** `useLoad`, asked again at intervals while the tab is seen. A failed refresh keeps what is shown. */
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
