import { invalidField } from "../../kernel/refusals.ts";
import { type DateOrder, orderShownBy, readingsOf } from "../../kernel/tabular/dates.ts";
import { findHeader, headerKey, rowsBelow } from "../../kernel/tabular/read.ts";
import { type Row, type Table, unreadable } from "../../kernel/tabular/table.ts";
import type { Form } from "../../model/forms/definition.ts";
import {
  applyOverrides,
  type Column,
  columnNamed,
  type Field,
  fieldNamed,
  headerMatcher,
  type Overrides,
} from "./headers.ts";

/** What must be known of the whole file before its first row is read. */
export interface Layout {
  header: Row;
  columns: Column[];
  /** For each column of dates that shows its order, or all of them where the caller gave one. */
  dateOrders: Map<Field, DateOrder>;
}

interface Reading {
  /** The default form first. The others count only in a file with a `form` column. */
  forms: readonly Form[];
  overrides: Overrides;
  dateOrder: DateOrder | undefined;
  now: number;
}

/** Reads to the end, so a file that breaks off is refused before any row of it has been stored. */
async function surveyDates(
  table: Table,
  { header, columns }: Omit<Layout, "dateOrders">,
  { forms, dateOrder, now }: Reading,
): Promise<Layout["dateOrders"]> {
  const dateFields = forms
    .flatMap(({ questions }) => questions.filter(({ type }) => type === "date"))
    .map(({ key }) => `answers.${key}`);
  const surveys = columns.flatMap(({ field }, index) =>
    field && (field === "submittedAt" || dateFields.includes(field))
      ? [{ field, index, shown: new Set<DateOrder>() }]
      : [],
  );
  for await (const { cells } of rowsBelow(table, header)) {
    for (const { index, shown } of surveys) {
      const order = orderShownBy(readingsOf(cells[index] ?? "", now));
      if (order) shown.add(order);
    }
  }
  const orders: Layout["dateOrders"] = new Map();
  for (const { field, shown } of surveys) {
    const order = shown.size === 1 ? [...shown][0] : dateOrder;
    if (order) orders.set(field, order);
  }
  return orders;
}

export async function readLayout(table: Table, reading: Reading): Promise<Layout> {
  const { forms } = reading;
  const overrides = new Map(
    Object.entries(reading.overrides).map(([name, field]) => [
      name,
      field === null ? null : fieldNamed(forms, field),
    ]),
  );
  const given = [...overrides.values()].filter(Boolean);
  if (new Set(given).size < given.length) {
    throw invalidField("columns", "Two columns cannot fill the same field.");
  }
  const [matchOwn, matchAny] = [headerMatcher(forms.slice(0, 1)), headerMatcher(forms)];
  const columnsOf = (cells: readonly string[]): Column[] => {
    const match = cells.some((cell) => headerKey(cell) === "form") ? matchAny : matchOwn;
    return applyOverrides(match(cells), overrides);
  };

  const header = await findHeader(table, (cells) => {
    const isData = cells.some((cell) => /^[^\s@]+@[^\s@]+$/.test(cell));
    const fields = isData ? [] : columnsOf(cells).flatMap(({ field }) => field ?? []);
    return fields.includes("email") ? fields.length : 0;
  });
  if (!header) {
    throw unreadable(
      'No header row with a column of email addresses was found. Head that column "Email", or ' +
        'name it in the columns option, as {"Your header": "email"}.',
    );
  }
  const unknown = [...overrides.keys()].find((name) => columnNamed(header.cells, name) < 0);
  if (unknown !== undefined) throw invalidField("columns", `The file has no column "${unknown}".`);
  const columns = columnsOf(header.cells);
  return { header, columns, dateOrders: await surveyDates(table, { header, columns }, reading) };
}
