import { eq, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../platform/batch.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { accountIdAt, ensureAccount } from "../accounts/ensure.ts";
import { mustBeUnowned } from "../accounts/manage.ts";
import { type Facts, factSteps } from "../admissions/decide.ts";
import { replaceCheckInNotes } from "../attendance/notes.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { type Extras, extrasSteps } from "../discord/manage.ts";
import { formByKey } from "../forms/rights.ts";
import { queuePersonSync } from "../mailing-lists/queue.ts";
import { invalidField, Refusal } from "../refusals.ts";
import { asReviewer } from "../review/eligibility.ts";
import { type Marking, markSteps } from "../review/marks.ts";
import { applicableCategories } from "../review/rubric.ts";
import { type NewRegistration, registerByAddress } from "./by-address.ts";
import { changeRegistrations } from "./change.ts";
import { askToConfirm } from "./confirmation.ts";
import { isOwnGuardian } from "./entry.ts";
import {
  inEvent,
  loadRegistrant,
  type Registrant,
  registrationMust,
  selectRegistrants,
} from "./lookup.ts";
import { retryingRaces } from "./retry.ts";
import { planEdit, type StaffEdit } from "./staff.ts";
import { registrationHistory, registrations } from "./tables.ts";
import { type RegistrationView, viewRegistration } from "./view.ts";
import { commitWrite, type Plan, type Written } from "./write.ts";

/** Each person takes a dozen statements of one batch. `editInBulk` has no such limit. */
export const MOST_AMENDED = 50;

export interface Annotations {
  /** These replace the person's notes. */
  checkInNotes?: readonly string[] | undefined;
  discord?: Extras | undefined;
}

/** Any mix of the changes that staff can make to one registration. Each part needs its own right. */
export interface Amendment extends StaffEdit, Annotations {
  /** Moves the registration to another address. The account that it leaves stays as it is. */
  email?: string | undefined;
  /** Asks a new address to confirm itself: see `askToConfirm`. */
  confirmAt?: string | undefined;
  /** Applied in order, each under its own rights. */
  admission?: readonly Facts[] | undefined;
  /** These replace everyone's marks in their categories. */
  marks?: Marking["marks"] | undefined;
}

function readdress(ctx: EventContext, before: Registrant, email: string, given: Amendment): Step {
  const { id, accountId } = before;
  if (isOwnGuardian(email, { ...before.answers, ...given.answers }.guardianEmail)) {
    throw invalidField("email", "The applicant's address must differ from the guardian's.");
  }
  const { snapshot, registrationId, version } = registrationHistory;
  // An address that the registration has had before comes back as it was left.
  const wasConfirmed = sql`coalesce((
    select ${snapshot} ->> 'emailConfirmed' from ${registrationHistory}
    where ${registrationId} = ${id} and ${snapshot} ->> 'email' = ${email}
    order by ${version} desc limit 1), 0)`;
  return [
    registrationMust(id, eq(registrations.accountId, accountId), "registration_changed"),
    mustBeUnowned(accountId),
    onViolation("registrations.account_id", new Refusal("already_registered")),
    queuePersonSync(ctx, accountId),
    ensureAccount(ctx, email),
    changeRegistrations(ctx, {
      action: "edited",
      scope: eq(registrations.id, id),
      set: {
        accountId: accountIdAt(email),
        emailConfirmed: given.emailConfirmed ?? wasConfirmed,
        editedAt: ctx.now,
      },
    }).steps,
    given.confirmAt !== undefined && askToConfirm(ctx, id, given.confirmAt),
    audit(ctx, "registration.updated", { target: id, details: { fields: ["email"] } }),
  ];
}

function annotate(
  ctx: EventContext,
  { id, email, accountId }: Pick<Registrant, "id" | "email"> & { accountId?: string },
  { checkInNotes, discord }: Annotations,
): Step {
  return [
    checkInNotes && replaceCheckInNotes(ctx, id, checkInNotes),
    discord && extrasSteps(ctx, accountIdAt(email), discord, accountId ?? id),
  ];
}

function planAmendment(ctx: EventContext, before: Registrant, amendment: Amendment): Plan {
  const { id, form, answers } = before;
  const { marks, admission } = amendment;
  const email = normaliseEmail(amendment.email ?? before.email);
  const moves = email !== before.email;
  // With a move, `emailConfirmed` is about the new address.
  const edit = moves ? { ...amendment, emailConfirmed: undefined } : amendment;
  const plan = planEdit(ctx, { ...before, email }, edit);
  const categories = applicableCategories(formByKey(ctx.event, form), answers);
  const steps = [
    plan.steps,
    moves && readdress(ctx, before, email, amendment),
    marks && markSteps(asReviewer(ctx), id, categories, { marks, replaceOthers: true }),
    admission?.map((facts) => factSteps(ctx, id, facts)),
    annotate(ctx, { ...before, email }, amendment),
  ];
  return { ...plan, steps };
}

/** Staff change answers, address and admission together, or none of them. */
export function amendRegistration(
  ctx: EventContext,
  id: string,
  amendmentOf: (before: RegistrationView) => Amendment,
): Promise<Written> {
  authorize(ctx, all("registrations:write"));
  return retryingRaces(ctx, async (fresh) => {
    const before = await loadRegistrant(fresh, id);
    const amendment = amendmentOf(viewRegistration(fresh, before));
    return commitWrite(fresh, planAmendment(fresh, before, amendment));
  });
}

/** `amendRegistration` for several people: all of them, or none. */
export async function amendRegistrations(
  ctx: EventContext,
  ids: readonly string[],
  amendmentOf: (before: RegistrationView) => Amendment,
): Promise<void> {
  authorize(ctx, all("registrations:write"));
  if (ids.length === 0) return;
  if (ids.length > MOST_AMENDED) {
    throw invalidField("filter", `This change takes at most ${MOST_AMENDED} people at once.`);
  }
  await retryingRaces(ctx, async (fresh) => {
    const chosen = allOf(inList(registrations.id, ids), inEvent(fresh.event));
    const stored = await selectRegistrants(fresh, chosen);
    if (stored.length < new Set(ids).size) throw new Refusal("registration_not_found");
    const steps = stored.map(
      (before) => planAmendment(fresh, before, amendmentOf(viewRegistration(fresh, before))).steps,
    );
    await fresh.db.batch([steps]);
  });
}

/** `registerByAddress`, with the annotations in the same commit. */
export function registerAnnotated(
  ctx: EventContext,
  fields: NewRegistration & Annotations,
): Promise<Registrant> {
  const email = normaliseEmail(fields.email);
  return registerByAddress(ctx, fields, (id) => annotate(ctx, { id, email }, fields));
}
