import type { VNode } from "preact";
import { inWords } from "../data/format.ts";
import { Badge, type Tone } from "./display.tsx";

export const STATUS_TONES: Readonly<Record<string, Tone>> = {
  submitted: "accent",
  accepted: "good",
  confirmed: "good",
  checkedIn: "good",
  waitlisted: "warning",
  expired: "warning",
  rejected: "bad",
};

/** A registration's status, or a decision. */
export function StatusBadge({ status }: { status: string }): VNode {
  return <Badge tone={STATUS_TONES[status]}>{inWords(status)}</Badge>;
}
