// Which column fills which field: the caller's choice, else what is remembered, else the headers.
import type { Import } from "../../features/transfer/tables.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { headerKey } from "../../kernel/tabular/read.ts";
import type { Form } from "../../model/forms/definition.ts";
import { choiceHeaded, listQuestion, saysOther } from "./choice-columns.ts";
import {
  type Column,
  columnNamed,
  FACTS,
  type Field,
  fieldNamed,
  fieldOf,
  headerMatcher,
  type Overrides,
  unnumbered,
  withChosen,
} from "./headers.ts";
import { recall } from "./remembered.ts";

export interface Choosing {
  /** The default form first. The others count only in a file with a `form` column. */
  forms: readonly Form[];
  overrides: Overrides;
  /** The imports whose mapping may be used again, newest first. */
  earlier: readonly Import[];
}

export interface Mapping {
  columns: Column[];
  /** The positions that the caller or an earlier import has settled. */
  settled: Set<number>;
  /** The positions whose remembered question the form no longer has. */
  orphaned: number[];
  recalledFrom: Import | undefined;
}

type Matches = Map<number, Omit<Column, "header">>;

export function mapper({
  forms,
  overrides,
  earlier,
}: Choosing): (headers: readonly string[]) => Mapping {
  const questions = forms.flatMap((form) => form.questions);
  const given = Object.entries(overrides).map(([name, field]) => ({
    name,
    field: field === null ? null : fieldNamed(forms, field),
  }));
  const [matchOwn, matchAny] = [headerMatcher(forms.slice(0, 1)), headerMatcher(forms)];

  return (headers) => {
    const hasForms = headers.some((header) => headerKey(header) === "form");
    const chosen: Matches = new Map();
    for (const { name, field } of given) {
      const question = listQuestion(questions, field);
      const index = columnNamed(headers, name);
      const choice = question && choiceHeaded(question, headers[index] ?? "");
      if (index >= 0) chosen.set(index, { field, ...(choice && { choice }) });
    }

    const recalled = recall(earlier, headers);
    const asked = hasForms ? questions : (forms[0]?.questions ?? []);
    const fields: Field[] = [...FACTS, ...asked.map(fieldOf)];
    const remembered: Matches = new Map();
    const orphaned: number[] = [];
    for (const [index, { field: old, choice }] of recalled?.matches ?? []) {
      const field = fields.find((each) => each === old) ?? null;
      if (old && !field && !chosen.has(index)) orphaned.push(index);
      const isChoice = choice && listQuestion(asked, field);
      remembered.set(index, { field, ...(isChoice && { choice }) });
    }

    const matched = (hasForms ? matchAny : matchOwn)(headers);
    return {
      columns: withChosen(withChosen(matched, remembered), chosen),
      settled: new Set([...remembered.keys(), ...chosen.keys()]),
      orphaned,
      recalledFrom: recalled?.from,
    };
  };
}

/** Refuses a choice of columns that cannot be meant for a file with these headers. */
export function requireSound({ forms, overrides }: Choosing, headers: readonly string[]): void {
  const questions = forms.flatMap((form) => form.questions);
  const headerOf = new Map<Field, string>();
  for (const [name, given] of Object.entries(overrides)) {
    const header = headers[columnNamed(headers, name)];
    if (header === undefined) throw invalidField("columns", `The file has no column "${name}".`);
    const field = given === null ? null : fieldNamed(forms, given);
    if (!field || listQuestion(questions, field) || saysOther(header)) continue;
    if ((headerOf.get(field) ?? unnumbered(header)) !== unnumbered(header)) {
      throw invalidField(
        "columns",
        "Two columns fill one field only if they have the same header.",
      );
    }
    headerOf.set(field, unnumbered(header));
  }
}
