import type { EventContext } from "../../kernel/context.ts";
import type { Refusal } from "../../kernel/refusals.ts";
import { hasEnded, hasStarted } from "../../model/events/event.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { applicationWindow, statusOf } from "../../model/registrations/status.ts";
import type { Registration } from "../../model/registrations/tables.ts";
import { teamRefusals } from "./refusals.ts";

type When = Pick<EventContext, "event" | "now">;

/** An open event's teams are fixed from its start. */
export const isContestUnderWay = ({ event, now }: When): boolean =>
  event.admission === "open" && hasStarted(event, now);

export const areTeamsLocked = (when: When): boolean =>
  hasEnded(when.event, when.now) || isContestUnderWay(when);

/** Any change, or only stepping back: leaving, or passing on the lead. */
export type TeamChange = "any" | "steppingBack";

/** Why a hacker cannot change teams at the moment, or nothing if they can. */
function whyTeamsAreShut(
  { event, now }: When,
  own: Registration | undefined,
  change: TeamChange,
): Refusal | undefined {
  if (areTeamsLocked({ event, now })) return teamRefusals.teams_locked();

  if (own) {
    const status = statusOf(event, own, now);
    if (event.admission === "open" || status === "confirmed" || status === "checkedIn") return;
    // Teams are fixed during review because they count in it. That ends with one's decision.
    if (change === "steppingBack" && own.releasedDecision !== null) return;
  }
  const window = applicationWindow(event, own, now);
  if (window === "open") return;
  return window === "upcoming"
    ? registrationRefusals.applications_not_open()
    : registrationRefusals.applications_closed();
}

export function requireOpenTeams(when: When, own?: Registration, change: TeamChange = "any"): void {
  const refusal = whyTeamsAreShut(when, own, change);
  if (refusal) throw refusal;
}
