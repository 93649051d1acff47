import { eq, not, type SQL, sql } from "drizzle-orm";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { keepScoresStep } from "../../features/review/kept-scores.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField, invalidFields, type Refusal } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { events } from "../../model/events/tables.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { checkForm } from "../../model/forms/consistency.ts";
import type { Form } from "../../model/forms/definition.ts";
import { formRefusals } from "../../model/forms/refusals.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { renewFormsStampStep } from "../../model/forms/stamp.ts";
import { forms } from "../../model/forms/tables.ts";
import { valueKindOf } from "../../model/forms/values.ts";
import { mergedAnswers } from "../../model/registrations/answers-sql.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { applyPresetStep, type Preset } from "../events/preset.ts";
import { thingsLost } from "../uses/form-things.ts";
import { removeUnlessUsed } from "../uses/uses.ts";

const MAX_FORMS = 30;
// All of an event's forms come from D1 as one value, which may have 2 MB.
const MAX_BYTES = 1_000_000;

/** Deleted registrations count, since they can be restored. */
function usersOf({ event }: EventContext, key: string): SQL {
  return allOf(eq(registrations.eventId, event.id), eq(registrations.form, key));
}

function mustBeUnusedStep(ctx: EventContext, key: string, message: string): Step {
  const isUsed = anyRow(registrations, usersOf(ctx, key));
  return guard(not(isUsed), formRefusals.form_in_use({ message }));
}

function requireRoom(field: string, definitions: readonly Form[]): void {
  const bytes = Buffer.byteLength(JSON.stringify(definitions));
  if (definitions.length <= MAX_FORMS && bytes <= MAX_BYTES) return;
  throw invalidField(field, `An event has at most ${MAX_FORMS} forms, in 1 MB.`, "too_big");
}

/** Selects the keys under which stored answers are of another kind than the form now asks for. */
function clashingKeys(ctx: EventContext, form: Form, before: Form): SQL | undefined {
  const kinds = (of: Form): Map<string, string> =>
    new Map(of.questions.map((question) => [question.key, valueKindOf(question)]));
  const known = kinds(before);
  // A key that seems new may have been asked earlier, and its answers outlive the question.
  const fresh = [...kinds(form)].filter(([key, kind]) => known.get(key) !== kind);
  if (fresh.length === 0) return undefined;
  return sql`select distinct asked.key as key
    from ${registrations}, json_each(${JSON.stringify(Object.fromEntries(fresh))}) as asked
    where ${usersOf(ctx, form.key)} and asked.value <> (
      case json_type(${registrations.answers}, '$.' || asked.key)
        when 'text' then 'text' when 'array' then 'list'
        when 'integer' then 'number' when 'real' then 'number'
        when 'true' then 'boolean' when 'false' then 'boolean' end)`;
}

async function nameClashes({ db }: EventContext, form: Form, clashing: SQL): Promise<Refusal> {
  const [keys] = await db.batch([rows<{ key: string }>(clashing)]);
  const errors = keys.map(({ key }) => ({
    field: `questions.${form.questions.findIndex((question) => question.key === key)}.type`,
    code: "invalid",
    message: `"${key}" has stored answers of another kind. Give the question a new key.`,
  }));
  return formRefusals.form_has_answers({ errors });
}

const letsApplicantsStopSharing = ({ questions }: Form): boolean =>
  questions.some(({ key, write }) => key === "shareWithSponsors" && write.includes("applicant"));

/** Ends sharing with sponsors if the new form no longer lets applicants take that consent back. */
function endSharingStep(ctx: EventContext, form: Form, before: Form): Step {
  if (!letsApplicantsStopSharing(before) || letsApplicantsStopSharing(form)) return undefined;
  return changeRegistrationsStep(ctx, {
    action: "edited",
    scope: usersOf(ctx, form.key),
    when: sql`${answerSql("shareWithSponsors")} is true`,
    set: mergedAnswers({ shareWithSponsors: null }),
  });
}

function storeStep({ db, event }: EventContext, definition: Form, first = false): Step {
  const edge = first ? sql`min(position) - 1` : sql`max(position) + 1`;
  const position = sql`(select coalesce(${edge}, 0) from ${forms} where event_id = ${event.id})`;
  return db
    .insert(forms)
    .values({ eventId: event.id, key: definition.key, position, definition })
    .onConflictDoUpdate({
      target: [forms.eventId, forms.key],
      set: { definition: sql`excluded.definition`, ...(first && { position }) },
    });
}

/** Adds a form or replaces one. `first` makes it the default of its kind. */
export async function saveForm(ctx: EventContext, form: Form, first = false): Promise<Form> {
  authorize(ctx, all("events:manage"));
  const errors = checkForm(form);
  if (errors.length > 0) throw invalidFields(errors);
  const before = ctx.event.forms.find(({ key }) => key === form.key);
  requireRoom("key", [...ctx.event.forms.filter((other) => other !== before), form]);

  const clashing = before && clashingKeys(ctx, form, before);
  const clash = formRefusals.form_has_answers();
  try {
    const steps = [
      renewFormsStampStep(ctx),
      before &&
        before.kind !== form.kind &&
        mustBeUnusedStep(ctx, form.key, "A form keeps its kind while registrations use it."),
      clashing && guard(sql`not exists (${clashing})`, clash),
      storeStep(ctx, form, first),
      keepScoresStep(ctx, form),
      before && endSharingStep(ctx, form, before),
      auditStep(ctx, before ? "form.updated" : "form.created", { details: { form: form.key } }),
    ];
    await removeUnlessUsed(ctx, { things: before ? thingsLost(before, [form]) : [], steps });
  } catch (error) {
    throw clashing && error === clash ? await nameClashes(ctx, form, clashing) : error;
  }
  return form;
}

export async function deleteForm(ctx: EventContext, key: string): Promise<void> {
  authorize(ctx, all("events:manage"));
  const { db, event } = ctx;
  const form = formByKey(event, key);
  const others = event.forms.filter((other) => other !== form);
  const steps = [
    renewFormsStampStep(ctx),
    mustBeUnusedStep(ctx, key, "A form cannot be deleted while registrations use it."),
    db.delete(forms).where(allOf(eq(forms.eventId, event.id), eq(forms.key, key))),
    auditStep(ctx, "form.deleted", { details: { form: key } }),
  ];
  await removeUnlessUsed(ctx, { things: thingsLost(form, others), steps });
}

/** Adds whatever of the preset the event lacks, and returns the forms added. */
export async function addPreset(ctx: EventContext, preset: Preset): Promise<Form[]> {
  authorize(ctx, all("events:manage"));
  const { db, event } = ctx;
  const added = preset.forms.filter(({ key }) => !event.forms.some((form) => form.key === key));
  requireRoom("name", [...event.forms, ...added]);
  await db.batch([
    renewFormsStampStep(ctx),
    added.map((form) => storeStep(ctx, form)),
    preset.settings &&
      db
        .update(events)
        .set({
          settings: sql`json_patch(${JSON.stringify(preset.settings)}, ${events.settings})`,
          version: nextVersionSql(events),
        })
        .where(eq(events.id, event.id)),
    applyPresetStep(ctx, event.id, preset),
    auditStep(ctx, "preset.added", { details: { preset: preset.name } }),
  ]);
  return added;
}
