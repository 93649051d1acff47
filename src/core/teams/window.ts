import type { EventContext } from "../context.ts";
import { hasStarted } from "../events/event.ts";
import { Refusal } from "../refusals.ts";
import { applicationWindow, statusOf } from "../registrations/status.ts";
import type { Registration } from "../registrations/tables.ts";

type When = Pick<EventContext, "event" | "now">;

/** An open event's teams are fixed from its start. */
export const isContestUnderWay = ({ event, now }: When): boolean =>
  event.admission === "open" && hasStarted(event, now);

/** Why a hacker cannot change teams at the moment, or nothing if they can. */
function whyTeamsAreShut({ event, now }: When, own?: Registration): Refusal | undefined {
  if (now > (event.endsAt ?? Infinity)) return new Refusal("teams_locked");
  if (isContestUnderWay({ event, now })) return new Refusal("teams_locked");

  if (own) {
    const status = statusOf(event, own, now);
    if (event.admission === "open" || status === "confirmed" || status === "checkedIn") return;
  }
  const window = applicationWindow(event, own, now);
  if (window === "open") return;
  return new Refusal(window === "upcoming" ? "applications_not_open" : "applications_closed");
}

export function requireOpenTeams(when: When, own?: Registration): void {
  const refusal = whyTeamsAreShut(when, own);
  if (refusal) throw refusal;
}
