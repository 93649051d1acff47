// What the file leaves open. Each doubt offers its answers as options for the next request.
import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { dateOrderSchema, readingsOf } from "../../kernel/tabular/dates.ts";
import type { Column } from "./headers.ts";

export const doubtSchema = z
  .object({
    code: z
      .enum([
        "dateOrder",
        "sheet",
        "address",
        "someoneElse",
        "unlistedChoices",
        "repeatedHeader",
        "removedQuestion",
      ])
      .meta(EXTENSIBLE),
    message: z.string(),
    answers: z.array(
      z.object({
        label: z.string(),
        options: z
          .object({
            dateOrder: dateOrderSchema,
            sheet: z.string(),
            columns: z.record(z.string(), z.string().nullable()),
          })
          .partial(),
      }),
    ),
  })
  .meta({ id: "ImportDoubt" });

export type Doubt = z.output<typeof doubtSchema>;

/** A column with its position, counted from 0. */
export type Placed = Column & { index: number };

export const quoted = (texts: readonly string[]): string =>
  texts
    .slice(0, 20)
    .map((text) => `"${text.slice(0, 100)}"`)
    .join(", ");

const named = (...columns: Placed[]): string =>
  quoted(columns.map(({ header, index }) => header || `Column ${index + 1}`));

const giving = (columns: readonly Placed[], field: string | null): Record<string, string | null> =>
  Object.fromEntries(columns.map(({ index }) => [`#${index + 1}`, field]));

export function dateOrderDoubt(column: Placed, cell: string, now: number): Doubt {
  const readings = readingsOf(cell, now);
  const format = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
  return {
    code: "dateOrder",
    message: `Which day is ${cell}, under ${named(column)}?`,
    answers: dateOrderSchema.options.map((dateOrder) => ({
      label: format.format(Date.parse(readings[dateOrder] ?? "")),
      options: { dateOrder },
    })),
  };
}

export function sheetDoubt(sheets: readonly string[]): Doubt {
  return {
    code: "sheet",
    message: `Several sheets list people, and ${quoted(sheets.slice(0, 1))} was read. Which is meant?`,
    answers: sheets.map((sheet) => ({ label: sheet, options: { sheet } })),
  };
}

export function addressDoubt(used: Placed, others: readonly Placed[]): Doubt {
  return {
    code: "address",
    message: `Several columns hold addresses, and ${named(used)} was used. Which is each person's own?`,
    answers: [used, ...others.slice(0, 10)].map((column) => ({
      label: column.header.slice(0, 100) || `Column ${column.index + 1}`,
      options: { columns: giving([column], "email") },
    })),
  };
}

export function someoneElseDoubt(column: Placed, person: string): Doubt {
  return {
    code: "someoneElse",
    message: `${named(column)} follows ${quoted([person])}. Is it the applicant's own?`,
    answers: [
      { label: "Yes", options: { columns: giving([column], column.field) } },
      { label: "No, leave it out", options: { columns: giving([column], null) } },
    ],
  };
}

export function unlistedChoicesDoubt(columns: readonly Placed[], question: string): Doubt {
  return {
    code: "unlistedChoices",
    message: `Your form does not list ${named(...columns)}. Are these answers to ${quoted([question])}?`,
    answers: [
      { label: "Yes", options: { columns: giving(columns, columns[0]?.field ?? null) } },
      { label: "No, leave them out", options: { columns: giving(columns, null) } },
    ],
  };
}

export function repeatedHeaderDoubt(column: Placed, line: number): Doubt {
  return {
    code: "repeatedHeader",
    message:
      `${named(column)} fills the same question as an earlier column, and line ${line} has both. ` +
      "The first is used. Should the second column count where the first is empty?",
    answers: [
      { label: "Yes", options: { columns: giving([column], column.field) } },
      { label: "No, leave it out", options: { columns: giving([column], null) } },
    ],
  };
}

export function removedQuestionDoubt(column: Placed): Doubt {
  return {
    code: "removedQuestion",
    message: `${named(column)} last filled a question that this form does not have. It is left out unless you match it.`,
    answers: [{ label: "Leave it out", options: { columns: giving([column], null) } }],
  };
}
