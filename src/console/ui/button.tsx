import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../data/api.ts";
import { toast } from "./toast.tsx";

export type Look = "primary" | "plain" | "quiet" | "danger";

interface Props {
  look?: Look;
  small?: boolean;
  disabled?: boolean;
  /** For a button whose text is not enough on its own, such as "Remove" in a row. */
  label?: string;
  /** While a returned promise runs the button is busy, and its failure is shown. */
  onClick(): unknown;
  children: ComponentChildren;
}

export function Button({
  look = "plain",
  small,
  disabled,
  label,
  onClick,
  children,
}: Props): VNode {
  const [busy, setBusy] = useState(false);
  async function run(): Promise<void> {
    if (busy) return;
    try {
      const result = onClick();
      if (result instanceof Promise) setBusy(true);
      await result;
    } catch (error) {
      toast(messageOf(error), "bad");
    } finally {
      setBusy(false);
    }
  }
  return (
    <button
      type="button"
      class={`button ${look}${small ? " small" : ""}`}
      disabled={disabled}
      aria-busy={busy}
      aria-label={label}
      onClick={run}
    >
      {children}
    </button>
  );
}
