import type { DateOrder } from "../../kernel/tabular/dates.ts";
import { findHeader } from "../../kernel/tabular/read.ts";
import { type Row, type Table, unreadable } from "../../kernel/tabular/table.ts";
import type { Question } from "../../model/forms/definition.ts";
import { extendRuns, listQuestion } from "./choice-columns.ts";
import {
  addressDoubt,
  type Doubt,
  dateOrderDoubt,
  type Placed,
  quoted,
  removedQuestionDoubt,
  repeatedHeaderDoubt,
  sheetDoubt,
  someoneElseDoubt,
  unlistedChoicesDoubt,
} from "./doubts.ts";
import { type Field, IDENTIFYING } from "./headers.ts";
import { type Choosing, type Mapping, mapper, requireSound } from "./mapping.ts";
import { isAboutSomeoneElse, personBefore } from "./other-people.ts";
import { looksLikeAddress, type Survey, surveyFile } from "./survey.ts";

/** What must be known of the whole file before its first row is read. */
export interface Layout extends Mapping {
  /** The sheet that holds the people. */
  table: Table;
  header: Row;
  survey: Survey;
  /** The caller's, or else the remembered one. */
  dateOrder: DateOrder | undefined;
  /** For each column of dates that shows its order, or all of them where there is a `dateOrder`. */
  dateOrders: Map<Field, DateOrder>;
  doubts: Doubt[];
}

interface Reading extends Choosing {
  dateOrder: DateOrder | undefined;
  now: number;
}

const sheetOf = ({ form }: Table): string => form.sheet ?? "";

/** Each sheet that has a header with a column of addresses. */
async function sheetsWithPeople(
  file: Table,
  map: (headers: readonly string[]) => Mapping,
): Promise<{ table: Table; header: Row }[]> {
  const score = (cells: readonly string[]): number => {
    const isData = cells.some(looksLikeAddress);
    const fields = isData ? [] : map(cells).columns.flatMap(({ field }) => field ?? []);
    return fields.includes("email") ? fields.length : 0;
  };
  const found = [];
  for (const table of [file, ...file.otherSheets]) {
    const header = await findHeader(table, score);
    if (header) found.push({ table, header });
  }
  return found;
}

async function noAddresses(file: Table): Promise<Error> {
  const sheets = [file, ...file.otherSheets].map(sheetOf);
  if (sheets.length === 1 && !(await findHeader(file, () => 1)))
    return unreadable("The file is empty.");
  return unreadable(
    'No header row with a column of email addresses was found. Head that column "Email", or ' +
      'name it in the columns option, as {"Your header": "email"}.' +
      (sheets.length > 1 ? ` The sheet option chooses among ${quoted(sheets)}.` : ""),
  );
}

/**
 * A second address or phone that differs is not the person's own. With a second name it is a form for
 * teams, which repeats every question for each member. Says whether any column was dropped.
 */
function dropOtherPeople({ columns, settled }: Mapping, survey: Survey): boolean {
  const clashing = columns
    .filter(({ field }, index) => IDENTIFYING.includes(field) && survey.columns[index]?.clashLine)
    .map(({ field }) => field);
  const isForTeams = clashing.some((field) => field?.endsWith("Name"));
  const seen = new Set<string>();
  for (const [index, { header, field, choice }] of columns.entries()) {
    const isRepeat = seen.has(`${field} ${choice}`) && !settled.has(index);
    if (isRepeat && (isForTeams || clashing.includes(field)))
      columns[index] = { header, field: null };
    seen.add(`${field} ${choice}`);
  }
  return clashing.length > 0;
}

/** Finishes the runs of choice columns, now that their cells are known. Gives the unlisted choices. */
function settleChoices(
  { columns, settled }: Mapping,
  survey: Survey,
  questions: Question[],
): number[] {
  const holdsTicks = (index: number): boolean => survey.columns[index]?.holdsTicks ?? false;
  const isOpen = (index: number): boolean => !settled.has(index);
  const unlisted = extendRuns(questions, columns, { isOpen, holdsTicks });
  return unlisted.filter((index) => survey.columns[index]?.filled);
}

function columnDoubts(layout: Omit<Layout, "doubts">, now: number): Doubt[] {
  const { columns, survey, settled, orphaned, dateOrders } = layout;
  const placed = columns.map((column, index) => ({ ...column, ...survey.columns[index], index }));
  const address = placed.find(({ field }) => field === "email");
  const rivals = placed.filter(
    ({ field, header, example = "" }) =>
      !field &&
      looksLikeAddress(example) &&
      example !== address?.example &&
      !isAboutSomeoneElse(header),
  );
  const isUnsure = address && !settled.has(address.index) && rivals.length > 0;
  const unclear = placed.find(
    ({ field, unclearDate }) => field && unclearDate && !dateOrders.has(field),
  );
  return [
    ...(isUnsure ? [addressDoubt(address, rivals)] : []),
    ...(unclear?.unclearDate ? [dateOrderDoubt(unclear, unclear.unclearDate, now)] : []),
    ...placed.flatMap((column): Doubt[] => {
      if (orphaned.includes(column.index)) return [removedQuestionDoubt(column)];
      if (settled.has(column.index)) return [];
      if (column.clashLine) return [repeatedHeaderDoubt(column, column.clashLine)];
      const isContact = column.field === "answers.phone" || (column.field === "email" && !isUnsure);
      const person = isContact && personBefore(layout.header.cells, column.index);
      return person ? [someoneElseDoubt(column, person)] : [];
    }),
  ];
}

export async function readLayout(file: Table, reading: Reading): Promise<Layout> {
  const questions = reading.forms.flatMap((form) => form.questions);
  const map = mapper(reading);
  const sheets = await sheetsWithPeople(file, map);
  if (!sheets[0]) throw await noAddresses(file);
  const { table, header } = sheets[0];
  requireSound(reading, header.cells);

  const mapping = map(header.cells);
  const { columns } = mapping;
  let survey = await surveyFile(table, { header, columns }, reading);
  if (dropOtherPeople(mapping, survey))
    survey = await surveyFile(table, { header, columns }, reading);
  const unlisted = settleChoices(mapping, survey, questions);

  const dateOrder = reading.dateOrder ?? mapping.recalledFrom?.remembered.dateOrder;
  const dateOrders: Layout["dateOrders"] = new Map();
  for (const [index, { field }] of columns.entries()) {
    const [shown, ...others] = survey.columns[index]?.orders ?? [];
    const order = shown && others.length === 0 ? shown : dateOrder;
    if (field && order && (shown || !dateOrders.has(field))) dateOrders.set(field, order);
  }

  const layout = { ...mapping, table, header, survey, dateOrder, dateOrders };
  const guessed = columns.flatMap((column, index): Placed[] =>
    unlisted.includes(index) ? [{ ...column, index }] : [],
  );
  const doubts = [
    ...(sheets.length > 1 ? [sheetDoubt(sheets.map((sheet) => sheetOf(sheet.table)))] : []),
    ...columnDoubts(layout, reading.now),
    ...[...Map.groupBy(guessed, ({ field }) => field)].map(([field, run]) =>
      unlistedChoicesDoubt(run, listQuestion(questions, field)?.label ?? ""),
    ),
  ];
  return { ...layout, doubts };
}
