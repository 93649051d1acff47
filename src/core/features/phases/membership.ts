// Who is in a phase, and how they did. All of it is about the row of `registrations` in scope.
import { type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { APPLICATION } from "./built-in.ts";
import type { PassStatus } from "./phase-type.ts";
import type { Phase, Pipeline } from "./plan.ts";

/** Staff know what they have decided. A participant knows only what has been released. */
export type Viewer = "staff" | "participant";

export function ofParticipation(phase: Phase, column: string): SQL {
  return sql`(select ${sql.raw(column)} from participations
    where registration_id = registrations.id and phase_id = ${phase.id})`.inlineParams();
}

const knowsResults = (phase: Phase, viewer: Viewer): boolean =>
  viewer === "staff" || phase.resultsReleased;

export function passStatusSql(phase: Phase, viewer: Viewer): SQL<PassStatus> {
  const given = knowsResults(phase, viewer) ? ofParticipation(phase, "pass_status") : sql`null`;
  const decided =
    phase.type === APPLICATION
      ? sql`case registrations.released_decision when 'accepted' then 'passed' when 'rejected' then 'failed' end`
      : sql`null`;
  return sql`coalesce(${given}, ${decided}, 'notAssessed')`;
}

/** The phase that one must pass to reach this one. Built-in phases that only offer data bar nobody. */
function gateOf({ phases }: Pipeline, phase: Phase): Phase | undefined {
  const earlier = phases.slice(0, phases.indexOf(phase));
  return earlier.findLast(({ definition, type }) => !definition.builtIn || type === APPLICATION);
}

export function isApplicant(event: { id: string }): SQL {
  return allOf(
    inEvent(event),
    sql`registrations.kind = ${HACKER} and registrations.submitted_at is not null
      and registrations.withdrawn_at is null and registrations.erased_at is null`,
  );
}

/** Those who passed the phase before, and those for whom staff have written something here. */
export function isInPhase(plan: Pipeline, phase: Phase, viewer: Viewer): SQL {
  const gate = gateOf(plan, phase);
  const applied = isApplicant({ id: phase.eventId });
  if (!gate) return applied;
  const wasAdded = knowsResults(gate, viewer)
    ? sql`${ofParticipation(phase, "1")} is not null`
    : sql`0`;
  return allOf(applied, sql`(${passStatusSql(gate, viewer)} = 'passed' or ${wasAdded})`);
}

/**
 * A participation's id is its registration's, mixed with the phase's. So it exists without a row,
 * and the same function maps it back.
 */
export function mixedId(id: string, phaseId: string): string {
  return (BigInt(`0x${id}`) ^ BigInt(`0x${phaseId}`)).toString(16).padStart(24, "0");
}
