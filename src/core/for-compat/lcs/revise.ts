import { eq } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { planOwn } from "../../features/applying/apply.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Form } from "../../model/forms/definition.ts";
import { formByKey } from "../../model/forms/rights.ts";
import type { EditInput } from "../../model/registrations/edit.ts";
import { type Registrant, registrationMustStep } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { differingFacts, planEdit } from "../../model/registrations/staff.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { commitWrite, planWrite, type WritePlan } from "../../model/registrations/write.ts";
import type { Dossier } from "./dossiers.ts";

/** Changes that stand or fall together. Each record is merged key by key, and a null removes a key. */
export interface Revision extends EditInput {
  staffExtras?: Readonly<Record<string, unknown>> | undefined;
}

function merged(revisions: readonly Revision[], part: keyof Revision): Record<string, unknown> {
  return Object.fromEntries(revisions.flatMap((revision) => Object.entries(revision[part] ?? {})));
}

function inputOf(revisions: readonly Revision[]): EditInput {
  return { answers: merged(revisions, "answers"), extras: merged(revisions, "extras") };
}

function plan(
  ctx: EventContext,
  person: Dossier,
  form: string,
  revisions: readonly Revision[],
): WritePlan {
  const { stored: before, email, isOwn } = person;
  const input = inputOf(revisions);
  const forStaff = revisions.some(({ staffExtras }) => staffExtras);
  if (isOwn && !forStaff && !can(ctx, all("registrations:write"))) {
    return planOwn(ctx, { ...input, form });
  }
  authorize(ctx, all("registrations:write"));
  const kept = Object.entries({ ...before?.staffExtras, ...merged(revisions, "staffExtras") });
  const staffExtras = Object.fromEntries(kept.filter(([, value]) => value !== null));
  if (before) return planEdit(ctx, before, { ...input, staffExtras, form });
  const draft = planWrite(ctx, {
    ...input,
    before,
    email,
    form: formByKey(ctx.event, form),
    writer: "staff",
    facts: differingFacts(ctx, { staffExtras }),
  });
  return {
    ...draft,
    steps: [draft.steps, auditStep(ctx, "registration.created", { target: draft.id })],
  };
}

/** The plan for as many of the revisions as `planOf` takes, and its refusal of each other one. */
function sift<Part>(
  revisions: readonly Part[],
  planOf: (some: readonly Part[]) => WritePlan,
): { chosen: WritePlan | undefined; refused: Map<Part, Refusal> } {
  const refused = new Map<Part, Refusal>();
  const taken: Part[] = [];
  let chosen: WritePlan | undefined;
  // Some answers are valid only together, so a group is halved only once it has been refused.
  function take(group: readonly Part[]): void {
    const [first] = group;
    if (!first) return;
    try {
      chosen = planOf([...taken, ...group]);
      taken.push(...group);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const half = group.length >> 1;
      if (half === 0) refused.set(first, error);
      else for (const part of [group.slice(0, half), group.slice(half)]) take(part);
    }
  }
  take(revisions);
  return { chosen, refused };
}

/**
 * The steps that start a draft with the revisions that its form allows. They are for `signUp` to
 * commit with a new account, so they check no deadline.
 */
export function startDraftStep(
  ctx: EventContext,
  email: string,
  form: Form,
  revisions: readonly Revision[],
): Step {
  const planOf = (some: readonly Revision[]): WritePlan =>
    planWrite(ctx, {
      ...inputOf(some),
      before: undefined,
      email,
      form,
      writer: "applicant",
      isSignUp: true,
    });
  return (sift(revisions, planOf).chosen ?? planOf([])).steps;
}

export interface Revised<Part> {
  registrant: Registrant | undefined;
  refused: Map<Part, Refusal>;
}

/**
 * Commits the revisions that are allowed and leaves the rest, starting a draft on `form` if need be.
 * They may have been worked out from the dossier, so it fails with `registration_changed` if that is stale.
 */
export async function reviseRegistration<Part extends Revision>(
  ctx: EventContext,
  person: Dossier,
  form: string,
  revisions: readonly Part[],
): Promise<Revised<Part>> {
  const { stored } = person;
  const { chosen, refused } = sift(revisions, (some) => plan(ctx, person, form, some));
  if (!chosen) return { registrant: stored, refused };
  const isAsRead =
    stored &&
    registrationMustStep(
      stored.id,
      eq(registrations.version, stored.version),
      registrationRefusals.registration_changed,
    );
  const { registrant } = await commitWrite(ctx, { ...chosen, steps: [isAsRead, chosen.steps] });
  return { registrant, refused };
}
