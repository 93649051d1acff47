import { fold } from "../../../platform/text.ts";
import { optionsOf } from "../../../shared/choices.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { headerKey } from "../../kernel/tabular/read.ts";
import type { Form, Question } from "../../model/forms/definition.ts";
import { essence, SYNONYMS } from "./synonyms.ts";

/** What a column can hold besides an answer. `fullName` is split into the first and last name. */
const FACTS = ["email", "fullName", "submittedAt", "status", "form"] as const;

type Fact = (typeof FACTS)[number];

/** A fact, or an answer as `answers.school`. */
export type Field = Fact | `answers.${string}`;

/** By header, or by position as `#3`: a field, a question's key, or null to leave the column out. */
export type Overrides = Readonly<Record<string, string | null>>;

export interface Column {
  header: string;
  field: Field | null;
  /** The column says only whether this one choice was made. */
  choice?: string;
}

const fieldOf = ({ key }: Question): Field => `answers.${key}`;

/** Typeform spreads a question of several choices over a column for each. */
function matchChoices(questions: readonly Question[], columns: readonly Column[]): void {
  const taken = new Set(columns.map(({ field }) => field));
  const offers = questions
    .filter((question) => question.type === "choices" && !taken.has(fieldOf(question)))
    .flatMap((question) =>
      optionsOf(question).flatMap(({ value, label }) =>
        [...new Set([fold(value), fold(label)])].map((header) => ({
          header,
          offer: { field: fieldOf(question), choice: value },
        })),
      ),
    );
  const byHeader = Map.groupBy(offers, ({ header }) => header);
  for (const [index, column] of columns.entries()) {
    const matching = column.field ? [] : (byHeader.get(fold(column.header)) ?? []);
    const candidates = matching.map(({ offer }) => offer);
    // A choice that two questions offer goes with the column before it, or with neither.
    const continued = candidates.find(({ field }) => field === columns[index - 1]?.field);
    Object.assign(column, candidates.length === 1 ? candidates[0] : continued);
  }
}

/** Maps a row of headers to fields. Each field goes to the one column that names it best. */
export function headerMatcher(forms: readonly Form[]): (headers: readonly string[]) => Column[] {
  const questions = forms.flatMap((form) => form.questions);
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

  const ways: ((header: string) => Field | undefined)[] = [
    (header) => names.get(headerKey(header)),
    (header) => labels.get(headerKey(header)),
    (header) => names.get(essence(header)) ?? labels.get(essence(header)),
    (header) => {
      const key = essence(header);
      return [...fields].find((field) => SYNONYMS[field]?.test(key));
    },
  ];
  return (headers) => {
    const columns: Column[] = headers.map((header) => ({ header, field: null }));
    const taken = new Set<Field>();
    for (const way of ways) {
      for (const column of columns.filter(({ header, field }) => header !== "" && !field)) {
        const field = way(column.header);
        if (!field || taken.has(field)) continue;
        column.field = field;
        taken.add(field);
      }
    }
    matchChoices(questions, columns);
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

/** A field that the caller gives to one column is taken from the column that had matched it. */
export function applyOverrides(
  matched: readonly Column[],
  overrides: ReadonlyMap<string, Field | null>,
): Column[] {
  const headers = matched.map(({ header }) => header);
  const chosen = new Map(
    [...overrides].map(([name, field]) => [columnNamed(headers, name), field]),
  );
  chosen.delete(-1);
  const taken = new Set(chosen.values());
  return matched.map((column, index) => {
    const { header, field } = column;
    if (chosen.has(index)) return { header, field: chosen.get(index) ?? null };
    return taken.has(field) ? { header, field: null } : column;
  });
}
