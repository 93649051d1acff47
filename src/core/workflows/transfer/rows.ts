import { emailAddress } from "../../../platform/text.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { FieldError } from "../../kernel/refusals.ts";
import { instantOf } from "../../kernel/tabular/dates.ts";
import { isErasedAddress } from "../../model/addresses/erased.ts";
import type { Answers, Form } from "../../model/forms/definition.ts";
import { splitName } from "../../model/forms/names.ts";
import { checkChanges, checkComplete, withChanges } from "../../model/forms/validate.ts";
import { Fault } from "../../model/forms/values.ts";
import { readCell, readDay, saysNo } from "./cells.ts";
import type { Field } from "./headers.ts";
import type { Layout } from "./layout.ts";

/** What becomes of a row that the form would not let an applicant submit. */
export const INCOMPLETE = ["submit", "draft", "skip"] as const;

export interface Reading {
  /** The default form first. */
  forms: readonly [Form, ...Form[]];
  /** The caller chose the form, so the file's `form` column does not. */
  isFormFixed: boolean;
  incomplete: (typeof INCOMPLETE)[number];
  layout: Layout;
}

/** One good row. */
export interface ImportRow {
  email: string;
  form: Form;
  answers: Answers;
  submittedAt: number | null;
  withdrawnAt: number | null;
  /** What the form requires and the row lacks, and anything else that did not stop it. */
  warnings: FieldError[];
}

const AS_STAFF = { writer: "staff" } as const;

const faultAt = (field: Field, { code, message }: Fault): FieldError => ({ field, code, message });

function cellsByField({ columns }: Layout, cells: readonly string[]): Map<Field, string> {
  const byField = new Map<Field, string>();
  for (const [index, { field, choice }] of columns.entries()) {
    const cell = cells[index];
    if (!field || !cell) continue;
    if (choice === undefined) byField.set(field, cell);
    else if (!saysNo(cell)) byField.set(field, `${byField.get(field) ?? ""}\n${choice}`);
  }
  const fullName = byField.get("fullName");
  if (fullName && !byField.has("answers.firstName")) {
    const surname = byField.get("answers.lastName");
    const [first, last] = splitName(fullName);
    // Beside a column of surnames, "Name" is the first name.
    byField.set("answers.firstName", surname && surname !== last ? fullName : first);
    if (last && !surname) byField.set("answers.lastName", last);
  }
  return byField;
}

function readAnswers(
  { now }: EventContext,
  form: Form,
  cells: ReadonlyMap<Field, string>,
  { dateOrders }: Layout,
): { answers: Answers; errors: FieldError[] } {
  const given: Record<string, unknown> = {};
  const unread: FieldError[] = [];
  for (const question of form.questions) {
    const field: Field = `answers.${question.key}`;
    const cell = cells.get(field);
    if (cell === undefined) continue;
    const value = readCell(question, cell, { order: dateOrders.get(field), now });
    if (value instanceof Fault) unread.push(faultAt(field, value));
    else given[question.key] = value;
  }
  // An import stands in for the applicant, so it also fills what only they may write.
  const { changes, errors } = checkChanges(openToStaff(form), given, AS_STAFF);
  return { answers: withChanges({}, changes), errors: [...unread, ...errors] };
}

const openForms = new WeakMap<Form, Form>();

function openToStaff(form: Form): Form {
  const open = openForms.get(form) ?? {
    ...form,
    questions: form.questions.map((question) => ({ ...question, write: [AS_STAFF.writer] })),
  };
  openForms.set(form, open);
  return open;
}

function readSubmittedAt(ctx: EventContext, cell: string, layout: Layout): number | Fault {
  const day = readDay(cell, layout.dateOrders.get("submittedAt"), ctx.now);
  if (day instanceof Fault) return day;
  const header = layout.columns.find(({ field }) => field === "submittedAt")?.header ?? "";
  const zone = /\butc\b/i.test(header) ? "UTC" : ctx.event.timeZone;
  return Math.min(instantOf(cell, day, zone), ctx.now);
}

/** A row as a registration, or everything that is wrong with it. */
export function readRow(
  ctx: EventContext,
  row: readonly string[],
  { forms, isFormFixed, incomplete, layout }: Reading,
): ImportRow | FieldError[] {
  const cells = cellsByField(layout, row);
  const formKey = isFormFixed ? undefined : cells.get("form");
  const form = formKey === undefined ? forms[0] : forms.find(({ key }) => key === formKey);
  if (!form) {
    const message = "The event has no such form. Choose one for every row with the form option.";
    return [{ field: "form", code: "invalid_value", message }];
  }
  const { answers, errors } = readAnswers(ctx, form, cells, layout);
  const email = emailAddress.safeParse(cells.get("email")).data;
  if (!email) {
    const fault = cells.has("email")
      ? new Fault("invalid_format", "Must be an email address.")
      : new Fault("required", "The row has no email address.");
    return [faultAt("email", fault), ...errors];
  }
  if (isErasedAddress(email))
    return [faultAt("email", new Fault("erased", "This person's data was erased."))];
  if (errors.length > 0) return errors;

  const status = cells.get("status")?.toLowerCase();
  const warnings = status === "draft" ? [] : checkComplete(ctx, form, { answers }, AS_STAFF);
  if (incomplete === "skip" && warnings.length > 0) return warnings;
  // A missing consent can be excused, since an old form may not have asked. A "no" cannot.
  const hasRefused = warnings.some(({ field }) => answers[field.replace("answers.", "")] === false);
  const isDraft =
    status === "draft" || hasRefused || (incomplete === "draft" && warnings.length > 0);

  const stamp = cells.get("submittedAt");
  const stampedAt = stamp === undefined ? ctx.now : readSubmittedAt(ctx, stamp, layout);
  if (stampedAt instanceof Fault) warnings.push(faultAt("submittedAt", stampedAt));
  const submittedAt = isDraft ? null : stampedAt instanceof Fault ? ctx.now : stampedAt;
  const withdrawnAt = status === "withdrawn" ? ctx.now : null;
  return { email, form, answers, submittedAt, withdrawnAt, warnings };
}
