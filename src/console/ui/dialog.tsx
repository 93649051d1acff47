import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { ignoreSecondTap } from "./double-tap.ts";

addEventListener("click", ignoreSecondTap, { capture: true });

interface Props {
  title: string;
  wide?: boolean;
  onClose(): void;
  /** Asked before Escape or the ✕ closes it. */
  mayClose?(): Promise<boolean>;
  children: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, wide, onClose, mayClose, children }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  }, []);
  async function dismiss(event: Event): Promise<void> {
    // A file chooser within sends a `cancel` of its own.
    if (event.type === "cancel" && event.target !== dialog.current) return;
    event.preventDefault();
    if (!mayClose || (await mayClose())) onClose();
  }
  return (
    <dialog
      ref={dialog}
      class={wide ? "dialog wide" : "dialog"}
      aria-labelledby={id}
      onCancel={dismiss}
      onClose={onClose}
    >
      <div class="stack">
        <div class="heading">
          <h2 id={id}>{title}</h2>
          <button type="button" class="button quiet small" aria-label="Close" onClick={dismiss}>
            ✕
          </button>
        </div>
        {children}
      </div>
    </dialog>
  );
}
