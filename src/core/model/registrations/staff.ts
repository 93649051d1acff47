import { eq } from "drizzle-orm";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField, invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { chooseForm } from "../forms/rights.ts";
import { namesAnotherGuardian } from "./answers-sql.ts";
import { audienceFor } from "./audience.ts";
import { type EditInput, type FileChanges, isSame, readEdit } from "./edit.ts";
import { loadRegistrantUnchecked, type Registrant } from "./lookup.ts";
import { registrationRefusals } from "./refusals.ts";
import { reserveOwnSeatsStep } from "./reserved-seats.ts";
import { changeSeatsStep } from "./seat-changes.ts";
import { MAX_EXTRAS_BYTES, oversize } from "./sizes.ts";
import { type Registration, registrations } from "./tables.ts";
import { requireSeenVersion } from "./version.ts";
import { planWrite, type StaffFacts, type Write, type WritePlan } from "./write.ts";

type Deadline = "applicationsOpenAt" | "applicationsCloseAt" | "rsvpDeadlineAt";

export interface StaffFields {
  staffNotes?: string | undefined;
  /** Replaces what a client keeps from the applicant. */
  staffExtras?: Record<string, unknown> | undefined;
  emailConfirmed?: boolean | undefined;
  /** True records a consent given on paper. False takes any consent back. */
  guardianConsented?: boolean | undefined;
  /** A null goes back to the event's time. */
  personalDeadlines?: { [Key in Deadline]?: number | null | undefined } | undefined;
}

export interface StaffEdit extends EditInput, StaffFields {
  /** Moves a draft to another form of its kind. */
  form?: string | undefined;
  /** Submits a draft, or reinstates someone who withdrew. */
  submit?: boolean | undefined;
  notify?: boolean | undefined;
}

/** The facts that `fields` would change. */
export function differingFacts(
  { now }: EventContext,
  { staffNotes, staffExtras, emailConfirmed, guardianConsented, personalDeadlines }: StaffFields,
  before?: Registration,
): StaffFacts {
  const errors = oversize("staffExtras", staffExtras ?? {}, MAX_EXTRAS_BYTES);
  if (errors.length > 0) throw invalidFields(errors);
  const consentedAt = guardianConsented ? (before?.guardianConsentedAt ?? now) : null;
  const wanted = {
    ...personalDeadlines,
    staffNotes,
    staffExtras: isSame(staffExtras, before?.staffExtras) ? undefined : staffExtras,
    emailConfirmed,
    guardianConsentedAt: guardianConsented === undefined ? undefined : consentedAt,
  };
  const facts: StaffFacts = Object.fromEntries(
    Object.entries(wanted).filter(
      ([key, value]) => value !== undefined && value !== before?.[key as keyof StaffFacts],
    ),
  );
  const { applicationsOpenAt, applicationsCloseAt } = { ...before, ...facts };
  if ((applicationsOpenAt ?? -Infinity) > (applicationsCloseAt ?? Infinity)) {
    throw invalidField("personalDeadlines.applicationsCloseAt", "Must not be before the opening.");
  }
  return facts;
}

/**
 * Loads a registration for someone who may do `action` to it. To someone who may reach only their
 * own, another's is forbidden whether or not it exists.
 */
export async function loadRegistrantFor(
  ctx: EventContext,
  action: "registrations:read" | "registrations:write",
  id: string,
): Promise<Registrant> {
  authorize(ctx, self(action));
  if (!ctx.own.some((own) => own.id === id)) authorize(ctx, all(action));
  return loadRegistrantUnchecked(ctx, id);
}

/** Validates a staff edit, to which no deadline or lock applies. */
export function planEdit(
  ctx: EventContext,
  before: Registrant,
  edit: StaffEdit & { files?: FileChanges },
): WritePlan {
  const { answers, extras, files, submit, notify, version, form: key = before.form } = edit;
  requireSeenVersion(ctx, before, audienceFor(ctx, before), version);
  const isSubmitted = before.submittedAt !== null;
  if (isSubmitted && key !== before.form) {
    throw invalidField("form", "A submitted registration keeps its form.");
  }
  if (submit && isSubmitted && before.withdrawnAt === null)
    throw registrationRefusals.already_submitted();
  const form = chooseForm(ctx.event, "staff", { form: key, kind: before.kind });
  const facts = differingFacts(ctx, edit, before);
  const write: Write = {
    before,
    email: before.email,
    form,
    writer: "staff",
    isOwn: ctx.caller.kind === "session" && accountIdOf(ctx.caller) === before.accountId,
    version,
    answers,
    extras,
    files,
    submit,
    notify,
    facts,
  };
  const checked = readEdit(ctx, write);
  // A paper consent sent with a new guardian's name or address is that guardian's.
  if (edit.guardianConsented && namesAnotherGuardian(before.answers, checked.changes))
    facts.guardianConsentedAt = ctx.now;
  const plan = planWrite(ctx, write, checked);

  const fields = [
    ...Object.keys(checked.changes).map((name) => `answers.${name}`),
    ...Object.keys(files ?? {}).map((kind) => `files.${kind}`),
    ...Object.keys(facts),
    ...(checked.extras ? ["extras"] : []),
    ...(key === before.form ? [] : ["form"]),
    ...(submit ? ["submittedAt"] : []),
  ];
  const record =
    fields.length > 0 &&
    auditStep(ctx, "registration.updated", { target: before.id, details: { fields } });
  // Another deadline can end an offer, or bring one back that then needs its seat again.
  const one = eq(registrations.id, before.id);
  const steps =
    "rsvpDeadlineAt" in facts
      ? changeSeatsStep(ctx, { one }, [
          reserveOwnSeatsStep(ctx, one, facts.rsvpDeadlineAt),
          plan.steps,
        ])
      : plan.steps;
  return { ...plan, steps: [steps, record] };
}
