import type { Facts } from "../../core/features/admissions/decide.ts";
import { oneOf } from "./arguments.ts";

const FACTS = {
  none: { decision: null, release: true },
  waitlist_queue: { decision: "waitlisted" },
  waitlisted: { decision: "waitlisted", release: true },
  rejected: { decision: "rejected", release: true },
  queue: { decision: "accepted" },
  accepted: { decision: "accepted", release: true },
} as const satisfies Record<string, Facts>;

type Acceptance = keyof typeof FACTS;

type Decision = NonNullable<Facts["decision"]>;

interface Standing {
  decision?: Decision | null | undefined;
  releasedDecision: Decision | null;
}

export const acceptance = oneOf("AcceptanceStatusEnum", Object.keys(FACTS));

export function acceptanceOf({
  releasedDecision,
  decision = releasedDecision,
}: Standing): Acceptance {
  if (decision === null) return "none";
  if (decision === releasedDecision || decision === "rejected") return decision;
  return decision === "accepted" ? "queue" : "waitlist_queue";
}

/** The changes that lead from `before` to the status that a request gives. */
export function stepsTo(given: unknown, before: Standing): Facts[] {
  if (given === undefined) return [];
  const wanted = acceptance(given, "acceptance_status") as Acceptance;
  if (wanted === acceptanceOf(before)) return [];
  const facts: Facts = FACTS[wanted];
  // Going back into a queue means that what was released no longer stands.
  const goesBack = !facts.release && facts.decision === before.releasedDecision;
  return goesBack ? [{ ...FACTS.none, silent: true }, facts] : [facts];
}
