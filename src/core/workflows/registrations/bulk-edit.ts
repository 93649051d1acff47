import { eq, or, type SQL, sql } from "drizzle-orm";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { dryRunBatch } from "../../../platform/dry-run.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { requireSelection, type Selection, select } from "../../features/search/selection.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type FieldError, invalidField, invalidFields, Refusal } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import type { Answers, Form } from "../../model/forms/definition.ts";
import { GUARDIAN_KEYS } from "../../model/forms/minors.ts";
import { formsUnchangedStep } from "../../model/forms/stamp.ts";
import { checkChanges, withChanges } from "../../model/forms/validate.ts";
import { type AnswerChanges, answersMustFitStep } from "../../model/registrations/answers-sql.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { type MergeForMany, mergeForMany } from "../../model/registrations/consents.ts";
import { requireValid } from "../../model/registrations/edit.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { reserveOwnSeatsStep } from "../../model/registrations/reserved-seats.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { differingFacts, type StaffFields } from "../../model/registrations/staff.ts";
import { type Registration, registrations } from "../../model/registrations/tables.ts";
import type { StaffFacts } from "../../model/registrations/write.ts";

export interface BulkEdit extends Omit<StaffFields, "guardianConsented"> {
  /** Merged key by key. A null removes an answer. */
  answers?: Readonly<Record<string, unknown>> | undefined;
}

export interface BulkOutcome {
  matched: number;
  /** Rows that were already as wanted are left alone, with no history. */
  changed: number;
  /** Rows that keep a No, or the name of a guardian who has consented, despite the edit. */
  kept: number;
}

/** Changing one of these may mean writing to a guardian, which is a matter for each person. */
const ONE_AT_A_TIME = ["age", "dateOfBirth", "guardianEmail"];

/** The edit as it applies to the selected rows of one form. */
interface FormEdit {
  form: Form;
  changes: AnswerChanges;
  errors: FieldError[];
  merge: MergeForMany;
  where: SQL;
  answersDiffer: SQL;
  differs: SQL;
}

function editOfForm(form: Form, selected: SQL, edit: BulkEdit, facts: StaffFacts): FormEdit {
  const { changes, errors } = checkChanges(form, edit.answers ?? {}, { writer: "staff" });
  const merge = mergeForMany(form, changes);
  const answersDiffer = sql`(${merge.set.answers} is not json(${registrations.answers}))`;
  const factsDiffer = Object.entries(facts).map(([key, value]) => {
    const column = registrations[key as keyof StaffFacts];
    return sql`${column} is not ${sql.param(value, column)}`;
  });
  const where = allOf(eq(registrations.form, form.key), selected);
  const differs = or(answersDiffer, ...factsDiffer) ?? answersDiffer;
  return { form, changes, errors, merge, where, answersDiffer, differs };
}

/** The answers on which the submit rules' verdict on this edit can depend. */
function decidingKeys({ form, changes }: FormEdit): string[] {
  if (Object.keys(changes).length === 0) return [];
  const conditional = form.questions.filter(({ askIf }) => askIf);
  const parents = conditional.flatMap(({ askIf }) => askIf?.question ?? []);
  return [
    ...parents,
    ...(parents.some((key) => key in changes) ? conditional.map(({ key }) => key) : []),
    ...(GUARDIAN_KEYS.some((key) => key in changes) ? ["age", "dateOfBirth"] : []),
  ];
}

/** Rows with the same relevant answers, which are validated once. */
interface RowGroup {
  submitted: number;
  deciding: string;
  size: number;
  differing: number;
  keeping: number;
  closingEarly: number;
}

function survey(edit: FormEdit, facts: StaffFacts): SQL {
  const { answers, submittedAt } = registrations;
  const after = (key: "applicationsOpenAt" | "applicationsCloseAt"): SQL =>
    sql`${facts[key] === undefined ? registrations[key] : facts[key]}`;
  return sql`select ${submittedAt} is not null as submitted,
      (select json_group_object(key, ${answers} -> fullkey) from json_each(${answers})
        where ${inList(sql`key`, decidingKeys(edit))}) as deciding,
      count(*) as size, total(${edit.differs}) as differing,
      total(${edit.merge.keepsSome}) as keeping,
      total(${after("applicationsOpenAt")} > ${after("applicationsCloseAt")}) as closingEarly
    from ${registrations} where ${edit.where} group by 1, 2`;
}

function validateGroup(
  ctx: EventContext,
  { form, changes, errors }: FormEdit,
  group: RowGroup,
): void {
  if (group.closingEarly > 0) {
    throw invalidField("personalDeadlines", "Someone's applications would close before they open.");
  }
  const answers: Answers = JSON.parse(group.deciding);
  const before = { answers, submittedAt: group.submitted ? ctx.now : null } as Registration;
  const after = withChanges(answers, changes);
  const checked = { changes, errors, answers: after, extras: undefined, sources: {} };
  try {
    requireValid(ctx, { before, email: "", form, writer: "staff" }, checked);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const onForm = (fault: FieldError): FieldError => ({
      ...fault,
      message: `${fault.message} (On the form "${form.key}".)`,
    });
    throw invalidFields(error.errors.map(onForm));
  }
}

function showsAnswers({ form, changes }: FormEdit): boolean {
  return form.questions.some(({ key, read }) => key in changes && read.includes("applicant"));
}

/** Whether the applicants will see that they were edited. */
function isSeen(edit: FormEdit, facts: StaffFacts): boolean {
  const { staffNotes, staffExtras, emailConfirmed, ...deadlines } = facts;
  return showsAnswers(edit) || Object.keys(deadlines).length > 0;
}

function writeStep(ctx: EventContext, edit: FormEdit, facts: StaffFacts): Step {
  const { changes, merge, where, differs, answersDiffer } = edit;
  const change = changeRegistrationsStep(ctx, {
    action: isSeen(edit, facts) ? "edited" : "annotated",
    scope: eq(registrations.eventId, ctx.event.id),
    when: allOf(where, differs),
    set: {
      ...merge.set,
      ...facts,
      ...(showsAnswers(edit) && {
        editedAt: sql`iif(${answersDiffer}, ${ctx.now}, ${registrations.editedAt})`,
      }),
    },
  });
  // A new RSVP deadline can end an offer or bring one back to life.
  const movesSeats = "rsvpDeadlineAt" in facts;
  const addsAnswers = Object.values(changes).some((answer) => answer !== null);
  return [
    reserveOwnSeatsStep(
      ctx,
      allOf(eq(registrations.eventId, ctx.event.id), where),
      facts.rsvpDeadlineAt,
    ),
    movesSeats ? changeSeatsStep(ctx, { many: change.touched }, change) : change,
    addsAnswers && answersMustFitStep(change.touched),
  ];
}

async function attempt(
  ctx: EventContext,
  selection: Selection,
  edit: BulkEdit,
  dryRun: boolean,
): Promise<BulkOutcome> {
  const facts = differingFacts(ctx, edit);
  const fields = [
    ...Object.keys(edit.answers ?? {}).map((key) => `answers.${key}`),
    ...Object.keys(facts),
  ];
  if (fields.length === 0) throw invalidField("set", "Name something to change.");
  const { where: selected, secrecyGuard } = await select(ctx, selection);
  const edits = ctx.event.forms.map((form) => editOfForm(form, selected, edit, facts));
  // Every change raises a version, so this differs if any selected row has changed, come or gone.
  const state = sql`(select count(*) || ':' || total(rowid) || ':' || total(${registrations.version})
    from ${registrations} where ${selected})`;
  const secrecy = edits.some((each) => isSeen(each, facts)) && secrecyGuard;
  const [, [seen], ...surveys] = await ctx.db.batch([
    secrecy,
    rows<{ state: string }>(sql`select ${state} as state`),
    ...edits.map((each) => rows<RowGroup>(survey(each, facts))),
  ]);

  const outcome = { matched: 0, changed: 0, kept: 0 };
  for (const [index, each] of edits.entries()) {
    for (const group of surveys[index] ?? []) {
      validateGroup(ctx, each, group);
      outcome.matched += group.size;
      outcome.changed += group.differing;
      outcome.kept += group.keeping;
    }
  }
  if (outcome.changed === 0) return outcome;

  const steps = [
    secrecy,
    formsUnchangedStep(ctx.event),
    guard(sql`${state} = ${seen?.state ?? null}`, registrationRefusals.registration_changed()),
    edits.map((each, index) => Boolean(surveys[index]?.length) && writeStep(ctx, each, facts)),

    auditStep(ctx, "registrations.updated", { details: { ...outcome, fields } }),
  ];
  if (!dryRun) await ctx.db.batch(steps);
  else if ("rsvpDeadlineAt" in facts && ctx.event.seats !== null) await dryRunBatch(ctx, steps);
  return outcome;
}

/** Edits every selected registration, or none if the form of any refuses the edit. */
export async function editInBulk(
  ctx: EventContext,
  selection: Selection,
  edit: BulkEdit,
  { dryRun }: { dryRun: boolean },
): Promise<BulkOutcome> {
  authorize(ctx, all("registrations:write"));
  requireSelection(selection);
  const personal = ONE_AT_A_TIME.find((key) => edit.answers?.[key] !== undefined);
  if (personal) throw invalidField(`answers.${personal}`, "Change this one person at a time.");
  return retryingRaces(ctx, (fresh) => attempt(fresh, selection, edit, dryRun));
}
