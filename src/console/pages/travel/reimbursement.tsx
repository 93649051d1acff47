import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";

export function Reimbursement({ kind }: { kind: string }): VNode | null {
  const { at } = useEvent();
  const { value } = useLoad(() => api.getOwnReimbursement({ ...at, query: { kind } }), []);
  if (!value?.amountCents) return null;
  const money = { style: "currency", currency: value.currency } as const;
  return (
    <p>
      Your travel reimbursement is {(value.amountCents / 100).toLocaleString(undefined, money)}.
    </p>
  );
}
