import { isDeepStrictEqual } from "node:util";
import { eq, not, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { keepScoresStep } from "../../features/review/kept-scores.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField, invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Use } from "../../kernel/uses/uses.ts";
import { freshVersion, nextVersionSql, requireVersion } from "../../kernel/versions.ts";
import { events } from "../../model/events/tables.ts";
import { checkForm } from "../../model/forms/consistency.ts";
import type { Form, StoredForm } from "../../model/forms/definition.ts";
import { formRefusals } from "../../model/forms/refusals.ts";
import { keepingLabels, removedAfter } from "../../model/forms/removed.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { renewFormsStampStep } from "../../model/forms/stamp.ts";
import { forms } from "../../model/forms/tables.ts";
import { mergedAnswers } from "../../model/registrations/answers-sql.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { onForm } from "../../model/registrations/on-form.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { applyPresetStep, type Preset } from "../events/preset.ts";
import { thingsLost } from "../uses/form-things.ts";
import { findUses, removeUnlessUsed } from "../uses/uses.ts";
import { type Consequence, readConsequences, thingsShifted } from "./consequences.ts";
import { endsSharing, isSharingSql } from "./effects.ts";
import { planRetyping } from "./retyping.ts";
import { planAgainstWidening } from "./widening.ts";

const MAX_FORMS = 30;
// All of an event's forms come from D1 as one value, which may have 2 MB.
const MAX_BYTES = 1_000_000;

function mustBeUnusedStep(ctx: EventContext, key: string, message: string): Step {
  const isUsed = anyRow(registrations, onForm(ctx, key));
  return guard(not(isUsed), formRefusals.form_in_use({ message }));
}

function requireRoom(field: string, definitions: readonly Form[]): void {
  const bytes = Buffer.byteLength(JSON.stringify(definitions));
  if (definitions.length <= MAX_FORMS && bytes <= MAX_BYTES) return;
  throw invalidField(field, `An event has at most ${MAX_FORMS} forms, in 1 MB.`, "too_big");
}

function endSharingStep(ctx: EventContext, key: string): Step {
  return changeRegistrationsStep(ctx, {
    action: "edited",
    scope: onForm(ctx, key),
    when: isSharingSql,
    set: mergedAnswers({ shareWithSponsors: null }),
  });
}

/** The form as it is stored in place of `before`. One that is sent back unchanged keeps its version. */
function replacing(ctx: EventContext, before: StoredForm | undefined, given: Form): StoredForm {
  const form = keepingLabels(given, before);
  const removed = removedAfter(before, form);
  if (!before) return { ...form, removed, version: freshVersion(ctx) };
  const isSame = isDeepStrictEqual(before, { ...form, removed, version: before.version });
  return { ...form, removed, version: before.version + (isSame ? 0 : 1) };
}

function storeStep({ db, event }: EventContext, form: StoredForm, first = false): Step {
  const { version, removed, ...definition } = form;
  const edge = first ? sql`min(position) - 1` : sql`max(position) + 1`;
  const position = sql`(select coalesce(${edge}, 0) from ${forms} where event_id = ${event.id})`;
  return db
    .insert(forms)
    .values({ eventId: event.id, key: form.key, position, definition, version, removed })
    .onConflictDoUpdate({
      target: [forms.eventId, forms.key],
      set: {
        definition: sql`excluded.definition`,
        removed: sql`excluded.removed`,
        version,
        ...(first && { position }),
      },
    });
}

interface Saving {
  /** Makes it the default of its kind. */
  first?: boolean | undefined;
  version?: number | undefined;
  /** Changes nothing, and is refused wherever the change itself would be. */
  dryRun?: boolean | undefined;
}

interface SavedForm {
  form: StoredForm;
  /** Only in a dry run. */
  preview?: { consequences: Consequence[]; uses: Use[] };
}

/** Adds a form or replaces one. */
export async function saveForm(
  ctx: EventContext,
  given: Form,
  { first, version, dryRun }: Saving,
): Promise<SavedForm> {
  authorize(ctx, all("events:manage"));
  const { key } = given;
  const before = ctx.event.forms.find((each) => each.key === key);
  // The stamp guards the rest of the way.
  requireVersion(before?.version, version);
  const form = replacing(ctx, before, given);
  const errors = checkForm(form);
  if (errors.length > 0) throw invalidFields(errors);
  requireRoom("key", [...ctx.event.forms.filter((other) => other !== before), form]);

  const change = before && { before, after: form };
  const retyping = planRetyping(ctx, before, form);
  const things = before ? thingsLost(before, [form]) : [];
  const steps = [
    renewFormsStampStep(ctx),
    before &&
      before.kind !== form.kind &&
      mustBeUnusedStep(ctx, key, "A form keeps its kind while registrations use it."),
    retyping.step,
    change && (await planAgainstWidening(ctx, change)).step,
    storeStep(ctx, form, first),
    keepScoresStep(ctx, form),
    change && endsSharing(change) && endSharingStep(ctx, key),
    auditStep(ctx, before ? "form.updated" : "form.created", { details: { form: key } }),
  ];
  try {
    await removeUnlessUsed(ctx, { things, steps, dryRun });
  } catch (error) {
    throw await retyping.explain(error);
  }
  if (!dryRun) return { form };
  const consequences = change ? await readConsequences(ctx, change) : [];
  const shifted = thingsShifted(consequences, key);
  const uses = (await findUses(ctx, [...things, ...shifted])).flatMap((use): Use[] => {
    if (!shifted.includes(use.of)) return [use];
    const effect = "It may match other people after this change.";
    return use.kind === "savedFilter" ? [{ ...use, effect, blocks: false }] : [];
  });
  return { form, preview: { consequences, uses } };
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
export async function addPreset(ctx: EventContext, preset: Preset): Promise<StoredForm[]> {
  authorize(ctx, all("events:manage"));
  const { db, event } = ctx;
  const added = preset.forms
    .filter(({ key }) => !event.forms.some((form) => form.key === key))
    .map((form) => replacing(ctx, undefined, form));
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
