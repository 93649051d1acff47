import type { Filter } from "../../core/kernel/filters/filter.ts";
import type { Status } from "../../core/model/registrations/status.ts";
import type { RegistrationView } from "../../core/model/registrations/view.ts";

const WORDS = {
  draft: "unregistered",
  withdrawn: "unregistered",
  submitted: "registered",
  rejected: "rejected",
  waitlisted: "waitlist",
  accepted: "confirmation",
  confirmed: "coming",
  declined: "not-coming",
  expired: "not-coming",
  checkedIn: "checked-in",
} as const satisfies Record<Status, string>;

export type State = (typeof WORDS)[Status] | "confirmed";

export function stateOf(registration: RegistrationView | undefined): State {
  const state = WORDS[registration?.status ?? "draft"];
  return state === "coming" && registration?.seatGuaranteed ? "confirmed" : state;
}

/** Each state with the registrations that are in it. */
export const STATE_FILTERS = Object.entries(WORDS).flatMap(([status, state]): [State, Filter][] => {
  const has: Filter = { field: "status", op: "eq", value: status };
  if (state !== "coming") return [[state, has]];
  const guaranteed = (value: boolean): Filter => ({
    and: [has, { field: "seatGuaranteed", op: "eq", value }],
  });
  return [
    ["coming", guaranteed(false)],
    ["confirmed", guaranteed(true)],
  ];
});
