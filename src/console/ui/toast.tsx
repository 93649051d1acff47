import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

interface Toast {
  message: string;
  tone: "good" | "bad";
}

const SHOWN_FOR_MS = 6000;

let show: (toast: Toast) => void;

/** A short message that says whether an action worked, and then disappears. */
export function toast(message: string, tone: Toast["tone"] = "good"): void {
  show({ message, tone });
}

export function Toasts(): VNode {
  const [current, setCurrent] = useState<Toast | null>(null);
  const bubble = useRef<HTMLDivElement>(null);
  show = setCurrent;
  useEffect(() => {
    // As a popover it shows above an open dialog too.
    bubble.current?.showPopover();
    const timer = setTimeout(() => setCurrent(null), SHOWN_FOR_MS);
    return () => {
      clearTimeout(timer);
      bubble.current?.hidePopover();
    };
  }, [current]);
  return (
    <div role="status">
      {current && (
        <div ref={bubble} popover="manual" class={`toast notice tone-${current.tone}`}>
          {current.message}
        </div>
      )}
    </div>
  );
}
