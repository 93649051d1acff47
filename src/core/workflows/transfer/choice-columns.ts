// Some tools spread a question of several choices over a column for each.

import { headerKey } from "../../kernel/tabular/read.ts";
import { choiceMeant } from "../../model/forms/choice-names.ts";
import type { Question } from "../../model/forms/definition.ts";
import type { Column, Field } from "./headers.ts";

type Match = Omit<Column, "header">;

/** As a header or as a cell: the choice that stands for whatever the person typed. */
export const saysOther = (text: string): boolean =>
  text.length < 30 && /^others?(pleasespecify)?\d?$/.test(headerKey(text));

/** Free text here, which other forms ask with a list. */
const OFTEN_LISTED = ["school", "gender", "pronouns", "major"];

export const listQuestion = (
  questions: readonly Question[],
  field: Field | null | undefined,
): Question | undefined =>
  questions.find(({ key, type }) => type === "choices" && `answers.${key}` === field);

/** "Diet (Vegan)" or "Diet [Vegan]", as its question and its choice. */
function splitBracket(header: string): [stem: string, aside: string] | undefined {
  const [, stem, aside] =
    /^(.+?) ?[([]([^()[\]]+(?:\([^()]*\))?)[)\]]$/.exec(header.slice(0, 500)) ?? [];
  return stem && aside ? [stem, aside.trim()] : undefined;
}

/** The choice that a column stands for, where someone has given it to a question. */
export function choiceHeaded(question: Question, header: string): string | undefined {
  return choiceMeant(question, header) ?? choiceMeant(question, splitBracket(header)?.[1] ?? "");
}

/** Tally heads each column with the question, and puts the choice in brackets. */
export function bracketedChoices(
  questions: readonly Question[],
  columns: readonly Column[],
  fieldOf: (header: string) => Field | undefined,
): Map<Column, Match> {
  const matches = new Map<Column, Match>();
  const bracketed = columns.flatMap((column) => {
    const [stem, aside] = splitBracket(column.header) ?? [];
    return stem && aside ? [{ column, stem, aside }] : [];
  });
  for (const [stem, run] of Map.groupBy(bracketed, (each) => each.stem)) {
    const field = fieldOf(stem);
    const question = listQuestion(questions, field);
    // Otherwise the brackets hold an aside, such as "optional".
    if (!field || !question || !run.some(({ aside }) => choiceMeant(question, aside))) continue;
    // Its column of whole lists, where there is one, also has what was typed under "Other".
    const hasLists = columns.some(({ header }) => header === stem);
    for (const { column, aside } of run) {
      const choice = choiceMeant(question, aside) ?? (question.allowOther && aside);
      matches.set(column, choice && !hasLists ? { field, choice } : { field: null });
    }
  }
  return matches;
}

/** Typeform heads each column with the choice alone. */
export function matchChoices(questions: readonly Question[], columns: readonly Column[]): void {
  const taken = new Set(columns.map(({ field }) => field));
  const open = questions.filter(
    ({ key, type }) => type === "choices" && !taken.has(`answers.${key}`),
  );
  for (const [index, column] of columns.entries()) {
    if (column.field || column.header.length > 256) continue;
    const offers = open.flatMap((question): Match[] => {
      const choice = choiceMeant(question, column.header);
      return choice ? [{ field: `answers.${question.key}`, choice }] : [];
    });
    // A choice that two questions offer goes with the column before it, or with neither.
    const continued = offers.find(({ field }) => field === columns[index - 1]?.field);
    const isClear = new Set(offers.map(({ field }) => field)).size === 1;
    if (!saysOther(column.header)) Object.assign(column, isClear ? offers[0] : continued);
  }
}

/**
 * Extends each run of choice columns over its neighbours: choices that the form does not list, whose
 * cells repeat their header, and the "Other" that ends the run. Gives the unlisted ones.
 */
export function extendRuns(
  questions: readonly Question[],
  columns: readonly Column[],
  cells: { isOpen(index: number): boolean; holdsTicks(index: number): boolean },
): number[] {
  const unlisted: number[] = [];
  const starts = [...columns.entries()].filter(([, { choice }]) => choice !== undefined);
  for (const [start, { field }] of starts) {
    if (!listQuestion(questions, field)?.allowOther) continue;
    for (const step of [1, -1]) {
      for (let index = start + step; cells.isOpen(index); index += step) {
        const column = columns[index];
        if (!column || column.field || column.header === "") break;
        if (saysOther(column.header)) {
          if (step === 1) column.field = field;
          break;
        }
        if (!cells.holdsTicks(index)) break;
        Object.assign(column, { field, choice: column.header });
        unlisted.push(index);
      }
    }
  }
  return unlisted;
}

/** An "Other" that follows a question's one column holds what was typed in place of a choice. */
export function matchOthers(questions: readonly Question[], columns: readonly Column[]): void {
  for (const [index, column] of columns.entries()) {
    const before = columns[index - 1];
    if (column.field || !before || saysOther(before.header) || !saysOther(column.header)) continue;
    const question = questions.find(({ key }) => `answers.${key}` === before.field);
    const takesText =
      question?.allowOther ||
      (question && !question.choices && OFTEN_LISTED.includes(question.key));
    if (takesText && before.choice === undefined) column.field = before.field;
  }
}
