import { invalidField } from "../../kernel/refusals.ts";
import { headerKey } from "../../kernel/tabular/read.ts";
import type { Form, Question } from "../../model/forms/definition.ts";
import { bracketedChoices, matchChoices, matchOthers, saysOther } from "./choice-columns.ts";
import { emergencyFieldOf, guardianFieldOf, isAboutSomeoneElse } from "./other-people.ts";
import { TOOL_HEADERS } from "./other-tools.ts";
import { essence, SYNONYMS } from "./synonyms.ts";

/** What a column can hold besides an answer. `fullName` is split into the first and last name. */
export const FACTS = ["email", "fullName", "submittedAt", "status", "form"] as const;

type Fact = (typeof FACTS)[number];

/** A fact, or an answer as `answers.school`. */
export type Field = Fact | `answers.${string}`;

/** Two different values for one of these are two people. */
export const IDENTIFYING: readonly (Field | null)[] = [
  "email",
  "fullName",
  "answers.firstName",
  "answers.lastName",
  "answers.phone",
];

/** By header, or by position as `#3`: a field, a question's key, or null to leave the column out. */
export type Overrides = Readonly<Record<string, string | null>>;

export interface Column {
  header: string;
  field: Field | null;
  /** The column says only whether this one choice was made. */
  choice?: string | undefined;
}

export const fieldOf = ({ key }: Question): Field => `answers.${key}`;

/** Eventbrite and Luma say whose name or address it is. */
const THE_APPLICANT = /^(attendee|applicant|participant|registrant|guest)(['’]s)?[ _]+/i;

/** So do forms for schools. "Student status" and "Child's form" mean something else. */
const THE_STUDENT = /^(your )?(student|child|hacker|camper)(['’]s)?[ _]+(?!(status|form)\b)/i;

/** Typeform greets before it asks: "Thanks, {{field:1}}! What's your last name?" */
const lastQuestionOf = (header: string): string =>
  /[.!}] (what\b[^.!?]*\?)$/i.exec(header.slice(0, 500))?.[1] ?? header;

/** The ways to read a header, surest first. */
function waysToMatch(questions: readonly Question[]): ((header: string) => Field | undefined)[] {
  const fields = new Set<Field>([...FACTS, ...questions.map(fieldOf)]);
  if (!fields.has("answers.firstName")) fields.delete("fullName");
  const names = new Map<string, Field>();
  const labels = new Map<string, Field>();
  for (const question of questions.toReversed()) {
    names.set(headerKey(question.key), fieldOf(question));
    labels.set(headerKey(question.label), fieldOf(question));
  }
  for (const field of fields) if (field !== "fullName") names.set(headerKey(field), field);
  labels.delete("");

  const keyOf = (header: string): string =>
    essence(
      header
        .slice(0, 500)
        .replace(/\[[^[\]]*\]/g, "")
        .replace(THE_APPLICANT, ""),
    );
  const byName = (key: string): Field | undefined => names.get(key) ?? labels.get(key);
  const bySynonym = (key: string): Field | undefined =>
    [...fields].find((field) => SYNONYMS[field]?.test(key));
  // An aside can change a header's meaning in more ways than a list can know, so one without wins.
  const loosely = [false, true].flatMap((hasAside) =>
    [byName, bySynonym].map((find) => (header: string): Field | undefined => {
      if (/[([]/.test(header) !== hasAside) return undefined;
      if (!isAboutSomeoneElse(header)) return find(keyOf(header));
      const field = guardianFieldOf(header) ?? emergencyFieldOf(header);
      return field && fields.has(field) ? field : undefined;
    }),
  );
  return [
    (header) => names.get(headerKey(header)),
    (header) => labels.get(headerKey(header)),
    ...loosely,
    (header) => {
      if (isAboutSomeoneElse(header)) return undefined;
      const key = keyOf(lastQuestionOf(header).replace(THE_STUDENT, ""));
      return byName(key) ?? bySynonym(key);
    },
    ...TOOL_HEADERS.map(
      ([field, pattern]) =>
        (header: string) =>
          pattern.test(headerKey(header)) ? field : undefined,
    ),
  ];
}

/** A spreadsheet or a script numbers a repeated header: "School 2", "School (2)", "School.1". */
export const unnumbered = (header: string): string =>
  headerKey(header.replace(/[ ._]?\(?\d\)?$/, ""));

/** A form that branches asks a question once in each branch, and each person fills one column. */
function matchRepeats(columns: readonly Column[]): void {
  const fields = new Map<string, Field>();
  for (const column of columns) {
    if (column.field && !column.choice) fields.set(headerKey(column.header), column.field);
    if (column.field) continue;
    const numbered = fields.get(unnumbered(column.header));
    // "Email 2" is more likely a second person than a second branch.
    const isSafe = numbered && !IDENTIFYING.includes(numbered);
    column.field = fields.get(headerKey(column.header)) ?? (isSafe ? numbered : null);
  }
}

/** Maps a row of headers to fields. Each field goes to the header that names it best. */
export function headerMatcher(forms: readonly Form[]): (headers: readonly string[]) => Column[] {
  const questions = forms.flatMap((form) => form.questions);
  const ways = waysToMatch(questions);
  const fieldsOf = (header: string): (Field | undefined)[] => ways.map((way) => way(header));
  return (headers) => {
    const columns: Column[] = headers.map((header) => ({ header, field: null }));
    const boxes = bracketedChoices(questions, columns, (stem) => fieldsOf(stem).find(Boolean));
    const readings = columns
      .filter((column) => column.header !== "" && !boxes.has(column))
      .map((column) => ({ column, fields: fieldsOf(column.header) }));
    const taken = new Set<Field>();
    for (const way of ways.keys()) {
      for (const { column, fields } of readings) {
        const field = fields[way];
        if (column.field || !field || taken.has(field)) continue;
        column.field = field;
        taken.add(field);
      }
    }
    for (const [column, box] of boxes) Object.assign(column, box);
    matchRepeats(columns);
    matchChoices(questions, columns);
    matchOthers(questions, columns);
    return columns;
  };
}

export function fieldNamed(forms: readonly Form[], name: string): Field {
  const fact = FACTS.find((candidate) => candidate === name);
  if (fact) return fact;
  const key = name.replace(/^answers\./, "");
  if (forms.some(({ questions }) => questions.some((question) => question.key === key))) {
    return `answers.${key}`;
  }
  throw invalidField("columns", `"${name}" is neither a question's key nor ${FACTS.join(", ")}.`);
}

/** The position of the column that an override names, or -1. */
export function columnNamed(headers: readonly string[], name: string): number {
  const position = Number(/^#(\d+)$/.exec(name)?.[1] ?? 0);
  if (position > 0) return position <= headers.length ? position - 1 : -1;
  const exact = headers.indexOf(name);
  return exact >= 0 ? exact : headers.map(headerKey).indexOf(headerKey(name) || name);
}

/**
 * Lays chosen matches over found ones. A field that is given to one column is taken from the others,
 * unless it repeats their header or is their "Other", or each holds one of its choices.
 */
export function withChosen(
  matched: readonly Column[],
  chosen: ReadonlyMap<number, Omit<Column, "header">>,
): Column[] {
  const columns = matched.map(({ header, ...match }, index) => ({
    header,
    ...(chosen.get(index) ?? match),
  }));
  const byField = Map.groupBy(
    columns.filter((_, index) => chosen.has(index)),
    ({ field }) => field,
  );
  return columns.map((column, index) => {
    const { header, field, choice } = column;
    const rivals = chosen.has(index) || choice ? [] : (byField.get(field) ?? []);
    const isTaken = rivals.some((rival) => !rival.choice && !repeats(rival, column));
    return isTaken ? { header, field: null } : column;
  });
}

/** Of two columns headed "Email", choosing one leaves the other out. */
const repeats = (one: Column, other: Column): boolean =>
  !IDENTIFYING.includes(one.field) &&
  (unnumbered(one.header) === unnumbered(other.header) || saysOther(one.header));
