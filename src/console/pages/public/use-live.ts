import { useEffect } from "preact/hooks";
import { type Load, useLoad } from "../../data/use-load.ts";

/** `useLoad`, asked again at intervals while the tab is seen. A failed refresh keeps what is shown. */
export function useLive<Value>(
  load: () => Promise<Value>,
  everyMs: number,
  inputs: readonly unknown[] = [],
): Load<Value> {
  const loaded = useLoad(load, inputs);
  useEffect(() => {
    let isCurrent = true;
    const timer = setInterval(async () => {
      const value = document.hidden ? undefined : await load().catch(() => undefined);
      if (isCurrent && value !== undefined) loaded.set(value);
    }, everyMs);
    return () => {
      isCurrent = false;
      clearInterval(timer);
    };
  }, [everyMs, ...inputs]);
  return loaded;
}
