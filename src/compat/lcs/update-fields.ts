// The part of an update that is stored on the registration: answers, votes and unknown keys.

import type { Dossier } from "../../core/for-compat/lcs/dossiers.ts";
import { type Revision, reviseRegistration } from "../../core/for-compat/lcs/revise.ts";
import { voteRevision } from "../../core/for-compat/lcs/votes.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { invalidField, Refusal, refusals } from "../../core/kernel/refusals.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { Form } from "../../core/model/forms/definition.ts";
import { validChanges } from "../../core/model/forms/validate.ts";
import { isSame } from "../../core/model/registrations/edit.ts";
import { viewRegistration } from "../../core/model/registrations/view.ts";
import { isRecord } from "../framework/fields.ts";
import { ANSWERS, revisionsFor } from "./fields.ts";
import { applied, fieldOf, type Update } from "./operators.ts";
import { formFor, RESERVED, recordIn, TRAVEL, toUser, VOTING, without } from "./user.ts";

/** Each key that was left as it was, with the code of the refusal. */
export type Dropped = Map<string, string>;

interface Target {
  ctx: EventContext;
  person: Dossier;
  form: Form;
}

function travelRevisions({ form }: Target, value: unknown): Revision[] {
  if (value !== undefined && value !== null && !isRecord(value)) {
    throw invalidField("travelling_from", "Must be an object.");
  }
  const given = recordIn(value);
  const asked = Object.entries(TRAVEL).filter(([, key]) =>
    form.questions.some((each) => each.key === key),
  );
  const answers = Object.fromEntries(asked.map(([name, key]) => [key, given[name] ?? null]));
  validChanges(form, answers, { writer: "staff" });
  const rest = without(given, ["reimbursement", ...asked.map(([name]) => name)]);
  return [{ answers }, { extras: { travelling_from: Object.keys(rest).length > 0 ? rest : null } }];
}

function revisionsOf(target: Target, field: string, value: unknown): Revision[] {
  if (RESERVED.includes(field)) throw refusals.forbidden();
  if (VOTING.includes(field)) return [voteRevision(target.ctx, target.person, field, value)];
  if (field === "travelling_from") return travelRevisions(target, value);
  const spelling = ANSWERS.get(field);
  if (!spelling) return [{ extras: { [field]: value ?? null } }];
  const writer = can(target.ctx, all("registrations:write")) ? "staff" : "applicant";
  return revisionsFor(target.form, writer, field, spelling, value);
}

/** Stores what is allowed in one write, and gives the person as it left them. */
export async function updateFields(
  ctx: EventContext,
  person: Dossier,
  updates: readonly Update[],
  dropped: Dropped,
): Promise<Dossier> {
  if (updates.length === 0) return person;
  const target = { ctx, person, form: formFor(ctx, person) };
  const user = new Map(Object.entries(toUser(ctx, person)));
  // Of `day_of`, only how a client spelt it is a stored value.
  user.set("day_of", person.registration?.extras.day_of);
  const byField = new Map<string, (Revision & { field: string })[]>();
  for (const update of updates) {
    const field = fieldOf(update);
    try {
      const value = applied(update, user.get(field));
      if (isSame(value, user.get(field))) continue;
      byField.set(
        field,
        revisionsOf(target, field, value).map((revision) => ({ ...revision, field })),
      );
      user.set(field, value);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      dropped.set(update.path, error.code);
    }
  }
  const revisions = [...byField.values()].flat();
  const { registrant, refused } = await reviseRegistration(ctx, person, target.form.key, revisions);
  for (const [{ field }, { code }] of refused) dropped.set(field, code);
  return {
    ...person,
    stored: registrant,
    registration: registrant && viewRegistration(ctx, registrant),
  };
}
