import { useEffect, useRef } from "preact/hooks";

/** Runs `tick` again and again, for as long as the page is in view. */
export function useInterval(tick: () => unknown, milliseconds: number): void {
  const latest = useRef(tick);
  latest.current = tick;
  useEffect(() => {
    const timer = setInterval(() => document.hidden || latest.current(), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
}
