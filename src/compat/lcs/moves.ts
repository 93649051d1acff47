// The edges between LCS's states, and the core's operation for each. The core judges the right.

import { type Facts, setFacts } from "../../core/features/admissions/decide.ts";
import { answerOffer, returnToWaitlist } from "../../core/features/admissions/rsvp.ts";
import { submitOwn } from "../../core/features/applying/apply.ts";
import { registerByAddress } from "../../core/features/applying/by-address.ts";
import { admitAttendee } from "../../core/features/door/walk-ins.ts";
import type { Dossier } from "../../core/for-compat/lcs/dossiers.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { found, invalidField } from "../../core/kernel/refusals.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { amendRegistration } from "../../core/workflows/registrations/amend.ts";
import { FORM } from "./route.ts";
import { type State, stateOf } from "./states.ts";
import { formFor } from "./user.ts";

type Move = (ctx: EventContext, person: Dossier) => Promise<unknown>;

/** To LCS, registering is how someone accepts MLH's terms. Staff cannot accept them for anyone. */
const TERMS = { codeOfConduct: true, mlhDataSharing: true };

const register: Move = (ctx, person) => {
  const { email, isOwn, registration } = person;
  const form = formFor(ctx, person).key;
  if (isOwn) return submitOwn(ctx, { form, answers: form === FORM ? TERMS : {} });
  return registration
    ? amendRegistration(ctx, registration.id, () => ({ submit: true }))
    : registerByAddress(ctx, { email, form });
};

function setting(facts: Facts): Move {
  return (ctx, { registration }) => {
    const { id, releasedDecision, rsvp, checkedInAt } = found(
      registration,
      registrationRefusals.not_registered,
    );
    return setFacts(ctx, id, { ...facts, expected: { releasedDecision, rsvp, checkedInAt } });
  };
}

const deciding = (decision: Facts["decision"]): Move => setting({ decision, release: true });

function answering(attending: boolean): Move {
  const onBehalf = setting({ rsvp: attending ? "yes" : "no" });
  return (ctx, person) => (person.isOwn ? answerOffer(ctx, { attending }) : onBehalf(ctx, person));
}

const stepBack: Move = (ctx, person) =>
  person.isOwn && !can(ctx, all("decisions:write"))
    ? returnToWaitlist(ctx)
    : deciding("waitlisted")(ctx, person);

const admit: Move = (ctx, { registration }) =>
  admitAttendee(ctx, found(registration, registrationRefusals.not_registered).id, {
    checkIn: true,
  });

const EDGES: Record<State, Partial<Record<State, Move>>> = {
  unregistered: { registered: register },
  registered: {
    rejected: deciding("rejected"),
    confirmation: deciding("accepted"),
    waitlist: deciding("waitlisted"),
    "checked-in": admit,
  },
  rejected: { "checked-in": admit },
  confirmation: { coming: answering(true), "not-coming": answering(false), "checked-in": admit },
  coming: {
    "not-coming": answering(false),
    confirmed: setting({ seatGuaranteed: true }),
    "checked-in": admit,
  },
  "not-coming": { coming: answering(true), waitlist: deciding("waitlisted"), "checked-in": admit },
  waitlist: { "checked-in": admit },
  confirmed: { waitlist: stepBack, "checked-in": admit },
  "checked-in": {},
};

export async function moveTo(ctx: EventContext, person: Dossier, wanted: unknown): Promise<void> {
  const from = stateOf(person.registration);
  if (wanted === from) return;
  const [, move] = Object.entries(EDGES[from]).find(([to]) => to === wanted) ?? [];
  if (!move) throw invalidField("registration_status", `It cannot go there from ${from}.`);
  await move(ctx, person);
}
