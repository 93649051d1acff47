// One pass over the whole file, so a file that breaks off is refused before any of it is stored.

import { type DateOrder, orderShownBy, readingsOf } from "../../kernel/tabular/dates.ts";
import { rowsBelow } from "../../kernel/tabular/read.ts";
import type { Row, Table } from "../../kernel/tabular/table.ts";
import { readEmail } from "../../model/forms/contacts.ts";
import type { Form } from "../../model/forms/definition.ts";
import { listQuestion, saysOther } from "./choice-columns.ts";
import type { Column, Field } from "./headers.ts";

export interface ColumnSurvey {
  /** How many rows have anything in it. */
  filled: number;
  example: string;
  /** Each filled cell repeats the header, as a ticked choice does in Typeform. */
  holdsTicks: boolean;
  /** The orders that its dates prove, and a date that could have either. */
  orders: Set<DateOrder>;
  unclearDate?: string;
  /** The first line on which it disagrees with an earlier column of the same field. */
  clashLine?: number;
}

/** One of the rows that have the same address. */
export interface Repeat {
  line: number;
  stamp: string | undefined;
  form: string | undefined;
  status: string | undefined;
}

export interface Survey {
  rows: number;
  columns: ColumnSurvey[];
  repeats: Repeat[][];
}

export const looksLikeAddress = (cell: string): boolean => /^[^\s@]+@[^\s@]+$/.test(cell);

/** A plain address needs no reading, which is slow enough to matter in 100,000 rows. */
const addressIn = (cell: string): string | undefined =>
  /^[\w.+-]+@[\w.-]*\w$/.test(cell) ? cell.toLowerCase() : readEmail(cell);

export async function surveyFile(
  table: Table,
  { header, columns }: { header: Row; columns: readonly Column[] },
  { forms, now }: { forms: readonly Form[]; now: number },
): Promise<Survey> {
  const questions = forms.flatMap((form) => form.questions);
  const dates = questions.filter(({ type }) => type === "date").map(({ key }) => `answers.${key}`);
  const watched = columns.map(({ header: title, field }) => {
    const seen: ColumnSurvey = { filled: 0, example: "", holdsTicks: true, orders: new Set() };
    const isDate = field === "submittedAt" || dates.includes(field ?? "");
    return { title, field: listQuestion(questions, field) ? null : field, isDate, seen };
  });
  const firsts = new Map<string, Repeat>();
  const repeats = new Map<string, Repeat[]>();
  let rows = 0;

  for await (const { line, cells, values } of rowsBelow(table, header)) {
    rows++;
    const given = new Map<Field, string>();
    for (const [index, { title, field, isDate, seen }] of watched.entries()) {
      const cell = (isDate && values?.[index]) || cells[index];
      if (!cell) continue;
      if (seen.filled++ === 0) seen.example = cell.slice(0, 100);
      if (cell !== title) seen.holdsTicks = false;
      if (isDate) noteDate(seen, cell, now);
      const earlier = field && given.get(field);
      if (field && !earlier) given.set(field, cell);
      if (earlier && !saysOther(earlier) && earlier.toLowerCase() !== cell.toLowerCase())
        seen.clashLine ??= line;
    }
    const address = addressIn(given.get("email") ?? "");
    if (!address) continue;
    const [stamp, form, status] = [
      given.get("submittedAt"),
      given.get("form"),
      given.get("status"),
    ];
    const row = { line, stamp, form, status };
    const first = firsts.get(address);
    if (!first) firsts.set(address, row);
    else if (!repeats.get(address)?.push(row)) repeats.set(address, [first, row]);
  }
  return { rows, columns: watched.map(({ seen }) => seen), repeats: [...repeats.values()] };
}

function noteDate(seen: ColumnSurvey, cell: string, now: number): void {
  const readings = readingsOf(cell, now);
  const order = orderShownBy(readings);
  if (order) seen.orders.add(order);
  else if (readings.dmy !== readings.mdy) seen.unclearDate ??= cell;
}
