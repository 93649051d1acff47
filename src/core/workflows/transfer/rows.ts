import type { EventContext } from "../../kernel/context.ts";
import type { FieldError } from "../../kernel/refusals.ts";
import type { Row } from "../../kernel/tabular/table.ts";
import { isErasedAddress } from "../../model/addresses/erased.ts";
import { isBlank, isBlankMark } from "../../model/forms/blanks.ts";
import { readEmail } from "../../model/forms/contacts.ts";
import type { Answers, Form, Question } from "../../model/forms/definition.ts";
import { splitName } from "../../model/forms/names.ts";
import { checkChanges, checkComplete, withChanges } from "../../model/forms/validate.ts";
import { Fault } from "../../model/forms/values.ts";
import { readCell, readInstant, saysNo } from "./cells.ts";
import { saysOther } from "./choice-columns.ts";
import { type Field, fieldOf } from "./headers.ts";
import type { Layout } from "./layout.ts";
import { type RowStatus, statusNamed } from "./other-tools.ts";

/** What becomes of a row that the form would not let an applicant submit. */
export const INCOMPLETE = ["submit", "draft", "skip"] as const;

export interface Reading {
  /** The default form first. */
  forms: readonly [Form, ...Form[]];
  /** The caller chose the form, so the file's `form` column does not. */
  isFormFixed: boolean;
  incomplete: (typeof INCOMPLETE)[number];
  /** Of times that name none. The default is the event's. */
  timeZone: string | undefined;
  layout: Layout;
}

/** One good row. */
export interface ImportRow {
  line: number;
  email: string;
  form: Form;
  answers: Answers;
  submittedAt: number | null;
  withdrawnAt: number | null;
  /** Nothing in the row keeps them from a seat at an open event. */
  mayAttend: boolean;
  /** What the form requires and the row lacks, and anything else that did not stop it. */
  warnings: FieldError[];
  /** What its status does to someone whom the import registers. */
  statusWarning: FieldError | undefined;
}

const AS_STAFF = { writer: "staff" } as const;

const faultAt = (field: Field, { code, message }: Fault): FieldError => ({ field, code, message });

/** What a workbook's cell shows is an answer in words. These want the number or day behind it. */
function wantsValue(type: Question["type"] | undefined, shown: string): boolean {
  if (type === "phone") return /\.0+$|,/.test(shown);
  return ["integer", "number", "date", "boolean", "consent"].includes(type ?? "");
}

function cellsByField({ forms, layout }: Reading, { cells, values }: Row): Map<Field, string> {
  const byField = new Map<Field, string>();
  for (const [index, { field, choice }] of layout.columns.entries()) {
    const cell = cells[index];
    if (!field || !cell || (choice !== undefined && (saysNo(cell) || isBlankMark(cell)))) continue;
    const [value, earlier] = [values?.[index], byField.get(field)];
    // Most cells are plain text and alone in their field, and need no look at its question.
    if (value === undefined && earlier === undefined) byField.set(field, choice ?? cell);
    else {
      const { type } =
        forms.flatMap((form) => form.questions).find((each) => fieldOf(each) === field) ?? {};
      const isValue = field === "submittedAt" || wantsValue(type, cell);
      const text = choice ?? ((isValue && value) || cell);
      if (earlier === undefined || saysOther(earlier)) byField.set(field, text);
      else if (type === "choices") byField.set(field, `${earlier}\n${text}`);
      // Of two answers to one consent, the No counts.
      else if (type === "consent" && saysNo(text)) byField.set(field, text);
    }
  }
  const fullName = byField.get("fullName");
  if (fullName && !isBlankMark(fullName) && !byField.has("answers.firstName")) {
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

export function readStamp(
  { event, now }: EventContext,
  cell: string,
  { layout, timeZone }: Reading,
): ReturnType<typeof readInstant> {
  const header = layout.columns.find(({ field }) => field === "submittedAt")?.header ?? "";
  const zone = /\b(utc|gmt)\b/i.test(header.replaceAll("_", " "))
    ? "UTC"
    : (timeZone ?? event.timeZone);
  return readInstant(cell, { order: layout.dateOrders.get("submittedAt"), now, zone });
}

const STATUS_WARNINGS: Record<Exclude<RowStatus, "submitted"> | "unknown", Fault> = {
  withdrawn: new Fault("not_coming", "They are not coming, so they count as withdrawn."),
  draft: new Fault("not_submitted", "They have not applied yet, so they get a draft."),
  waiting: new Fault(
    "not_admitted",
    "They had no place, so they count as submitted and take no seat.",
  ),
  unknown: new Fault("unknown_status", "This status is not known, so they count as submitted."),
};

export function formOfRow(
  { forms, isFormFixed }: Reading,
  cell: string | undefined,
): Form | undefined {
  return isFormFixed || cell === undefined ? forms[0] : forms.find(({ key }) => key === cell);
}

/** A row as a registration, or everything that is wrong with it. */
export function readRow(ctx: EventContext, row: Row, reading: Reading): ImportRow | FieldError[] {
  const { incomplete, layout } = reading;
  const cells = cellsByField(reading, row);
  const form = formOfRow(reading, cells.get("form"));
  if (!form) {
    const message = "The event has no such form. Choose one for every row with the form option.";
    return [{ field: "form", code: "invalid_value", message }];
  }
  const { answers, errors } = readAnswers(ctx, form, cells, layout);
  const email = readEmail(cells.get("email") ?? "");
  if (!email) {
    const fault = cells.has("email")
      ? new Fault("invalid_format", "Must be an email address.")
      : new Fault("required", "The row has no email address.");
    return [faultAt("email", fault), ...errors];
  }
  if (isErasedAddress(email))
    return [faultAt("email", new Fault("erased", "This person's data was erased."))];
  if (errors.length > 0) return errors;

  const word = cells.get("status");
  const status =
    word === undefined || isBlank(word) ? "submitted" : (statusNamed(word) ?? "unknown");
  const warnings = status === "draft" ? [] : checkComplete(ctx, form, { answers }, AS_STAFF);
  if (incomplete === "skip" && warnings.length > 0) return warnings;
  // A missing consent can be excused, since an old form may not have asked. A "no" cannot.
  const hasRefused = warnings.some(({ field }) => answers[field.replace("answers.", "")] === false);
  const isDraft =
    status === "draft" || hasRefused || (incomplete === "draft" && warnings.length > 0);

  const cell = cells.get("submittedAt");
  const stamp = cell === undefined ? { at: ctx.now } : readStamp(ctx, cell, reading);
  const doubt = stamp instanceof Fault ? stamp : stamp.doubt;
  if (doubt) warnings.push(faultAt("submittedAt", doubt));
  const stampedAt = stamp instanceof Fault ? ctx.now : Math.min(stamp.at, ctx.now);
  return {
    line: row.line,
    email,
    form,
    answers,
    submittedAt: isDraft ? null : stampedAt,
    withdrawnAt: status === "withdrawn" ? ctx.now : null,
    mayAttend: !isDraft && status !== "withdrawn" && status !== "waiting",
    warnings,
    statusWarning: status === "submitted" ? undefined : faultAt("status", STATUS_WARNINGS[status]),
  };
}
