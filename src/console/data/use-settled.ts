import { useEffect, useState } from "preact/hooks";

const TYPING_PAUSE_MS = 200;

/**
 * Follows `value` once it has stopped changing, so that typing does not call the API at each key.
 */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
