import { impliedFacts, type StatusFacts } from "../../../core/for-compat/hackthe6ix/admissions.ts";
import type { Person } from "../../../core/for-compat/hackthe6ix/people.ts";
import { byTruth } from "../../../core/for-compat/shared/translate.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import type { Filter } from "../../../core/kernel/filters/filter.ts";
import { can } from "../../../core/kernel/rights/authorize.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import {
  applicationWindow,
  deadlinesFor,
  type Status,
} from "../../../core/model/registrations/status.ts";
import type { RegistrationView } from "../../../core/model/registrations/view.ts";
import { asBoolean, orEmpty } from "../casts.ts";
import type { Changes, Properties, Property } from "../documents.ts";
import { writeDenied } from "../errors.ts";

type View = RegistrationView | undefined;

/** Staff know the decision. Its applicant knows only what has been released. */
function knownDecision(view: View): RegistrationView["releasedDecision"] {
  return view?.decision === undefined ? (view?.releasedDecision ?? null) : view.decision;
}

const isForStaff = (view: View): boolean => view?.decision !== undefined;

const WORDS: Record<Exclude<Status, "draft">, string> = {
  submitted: "Applied",
  withdrawn: "Declined",
  accepted: "Accepted",
  waitlisted: "Waitlisted",
  rejected: "Rejected",
  expired: "Invitation Expired",
  confirmed: "Confirmed",
  declined: "Declined",
  checkedIn: "Checked In",
};

const is = (field: string, value: string): Filter => ({ field, op: "eq", value });
const isSet = (field: string): Filter => ({ field, op: "exists", value: true });

function flag(
  read: (view: View) => boolean | undefined,
  whenTrue: Filter,
  more: Property<Person> = {},
): Property<Person> {
  return {
    read: ({ registration }) => read(registration),
    filter: (test) => byTruth(test, whenTrue),
    ...more,
  };
}

const writable = { write: orEmpty(asBoolean, false) };

const hasApplied = (view: View): boolean => (view?.submittedAt ?? null) !== null;

export function statusProperties(ctx: EventContext, forStaff: boolean): Properties<Person> {
  const { event, now } = ctx;
  const isOpen = (view: View): boolean => applicationWindow(event, view?.deadlines, now) === "open";
  const isRsvpOpen = (view: View): boolean =>
    now <= (deadlinesFor(event, view?.deadlines).rsvpDeadlineAt ?? Infinity);
  const wordFor = (view: View): string => {
    if (view && view.status !== "draft") return WORDS[view.status];
    return isOpen(view) ? "Not Applied" : "Application Expired";
  };
  const computed = (read: (view: View) => unknown): Property<Person> => ({
    read: ({ registration }) => read(registration),
  });
  const decisionField = can(ctx, all("decisions:read")) ? "decision" : "releasedDecision";
  const decided = (decision: string): Property<Person> =>
    flag((view) => knownDecision(view) === decision, is(decisionField, decision), writable);

  return {
    "status.applied": flag(hasApplied, isSet("submittedAt"), { ...writable, sticky: true }),
    "status.accepted": decided("accepted"),
    "status.waitlisted": decided("waitlisted"),
    "status.rejected": decided("rejected"),
    "status.confirmed": flag(
      (view) => view?.status === "confirmed" || view?.status === "checkedIn",
      { field: "status", op: "in", value: ["confirmed", "checkedIn"] },
      writable,
    ),
    "status.declined": flag(
      (view) => view?.status === "declined" || view?.status === "withdrawn",
      { field: "status", op: "in", value: ["declined", "withdrawn"] },
      writable,
    ),
    "status.checkedIn": flag((view) => view?.status === "checkedIn", isSet("checkedInAt")),
    "status.canApply": computed((view) => !hasApplied(view) && isOpen(view)),
    "status.applicationExpired": computed((view) => !hasApplied(view) && !isOpen(view)),
    "status.canAmendTeam": computed(isOpen),
    "status.isRSVPOpen": computed(isRsvpOpen),
    "status.rsvpExpired": flag((view) => view?.status === "expired", is("status", "expired")),
    "status.canRSVP": computed((view) =>
      ["accepted", "confirmed", "checkedIn"].includes(view?.status ?? ""),
    ),
    "status.textStatus": computed(wordFor),
    ...(forStaff && {
      "status.statusReleased": flag(
        (view) => (view?.releasedDecision ?? null) !== null,
        isSet("releasedDecision"),
        { ...writable, sticky: true },
      ),
      "status.internalTextStatus": computed((view) => {
        const isUnreleased = isForStaff(view) && view?.status === "submitted";
        return isUnreleased && view.decision ? WORDS[view.decision] : wordFor(view);
      }),
    }),
  };
}

/** The one of `options` that the flags choose: nothing if they leave `current` as it is. */
function chosen<Value extends string>(
  changes: Changes,
  options: Readonly<Record<string, Value>>,
  current: Value | null,
): Value | null | undefined {
  const flagged = (wanted: boolean): Value[] =>
    Object.entries(options).flatMap(([name, value]) =>
      changes[`status.${name}`] === wanted ? [value] : [],
    );
  const [value, another] = flagged(true);
  if (another)
    throw writeDenied("status", `Only one of ${Object.keys(options).join(", ")} can be true.`);
  if (value) return value === current ? undefined : value;
  return current !== null && flagged(false).includes(current) ? null : undefined;
}

/** What changes to the status flags mean for one registration. Like the original's, they send no mail. */
export function factsOf(view: RegistrationView, changes: Changes): StatusFacts | undefined {
  const isReleased = view.releasedDecision !== null;
  if (changes["status.applied"] === false && hasApplied(view)) {
    throw writeDenied("status.applied", "A submission cannot be taken back.");
  }
  if (changes["status.statusReleased"] === false && isReleased) {
    throw writeDenied("status.statusReleased", "A release cannot be taken back.");
  }
  const rsvp = chosen(changes, { confirmed: "yes", declined: "no" } as const, view.rsvp);
  const current = knownDecision(view);
  const named = chosen(
    changes,
    { accepted: "accepted", waitlisted: "waitlisted", rejected: "rejected" } as const,
    current,
  );
  const release = changes["status.statusReleased"] === true;
  return impliedFacts({ decision: current, isReleased }, { decision: named, rsvp, release });
}
