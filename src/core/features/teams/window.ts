import type { EventContext } from "../../kernel/context.ts";
import type { Refusal } from "../../kernel/refusals.ts";
import { hasStarted } from "../../model/events/event.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { applicationWindow, statusOf } from "../../model/registrations/status.ts";
import type { Registration } from "../../model/registrations/tables.ts";
import { teamRefusals } from "./refusals.ts";

type When = Pick<EventContext, "event" | "now">;

/** An open event's teams are fixed from its start. */
export const isContestUnderWay = ({ event, now }: When): boolean =>
  event.admission === "open" && hasStarted(event, now);

/** Why a hacker cannot change teams at the moment, or nothing if they can. */
function whyTeamsAreShut({ event, now }: When, own?: Registration): Refusal | undefined {
  if (now > (event.endsAt ?? Infinity)) return teamRefusals.teams_locked();
  if (isContestUnderWay({ event, now })) return teamRefusals.teams_locked();

  if (own) {
    const status = statusOf(event, own, now);
    if (event.admission === "open" || status === "confirmed" || status === "checkedIn") return;
  }
  const window = applicationWindow(event, own, now);
  if (window === "open") return;
  return window === "upcoming"
    ? registrationRefusals.applications_not_open()
    : registrationRefusals.applications_closed();
}

export function requireOpenTeams(when: When, own?: Registration): void {
  const refusal = whyTeamsAreShut(when, own);
  if (refusal) throw refusal;
}
