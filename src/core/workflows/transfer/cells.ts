import { fold } from "../../../platform/text.ts";
import { type DateOrder, readingsOf } from "../../kernel/tabular/dates.ts";
import type { Question } from "../../model/forms/definition.ts";
import { Fault } from "../../model/forms/values.ts";

const YES =
  /^(y|yes|true|t|1|1\.0|x|✓|✔|on|ok|checked|oui|si|ja|vrai|wahr|(i )?(agreed?|accept(ed)?|consent))[.!]?$|^yes[, ]/;
const NO =
  /^(n|no|false|f|0|0\.0|off|unchecked|non|nein|faux|falsch|(i )?(disagree|declined?))[.!]?$|^(no,|i (do not|don['’]t) )/;

/** A ticked box in Google Forms holds the words beside it. */
const STATEMENT = /^i (have read|agree|accept|consent|authori[sz]e)\b/;

/** What people put where a number, a date or a list has no answer. */
const PLACEHOLDER = /^(-+|—|n\/a|#n\/a|null)$/i;

/** What other forms call the choices of common questions. Used only if the form has the choice. */
const CHOICE_SYNONYMS: Readonly<Record<string, RegExp>> = {
  XS: /^(x|extra)[ -]?small$/,
  S: /^small$/,
  M: /^medium$/,
  L: /^large$/,
  XL: /^(x|extra)[ -]?large$/,
  "2XL": /^(xxl|xx[ -]?large)$/,
  "3XL": /^xxxl$/,
  "Below secondary school": /^less than secondary/,
  "Secondary school": /^(secondary ?\/ ?)?high school$/,
  "Undergraduate (two years)": /^undergraduate.*\(2 year/,
  "Undergraduate (three years or more)": /^undergraduate.*\(3\+ year|^undergrad(uate)?$/,
  Graduate: /^graduate (university|student)|^(master'?s|phd)$/,
  Bootcamp: /^code school/,
  Vocational: /^other vocational/,
  Postdoctoral: /^post[ -]?doc(torate)?$/,
  "Not a student": /not currently a student$/,
};

export const saysNo = (cell: string): boolean => NO.test(fold(cell));

function readBoolean({ label }: Question, cell: string): boolean | Fault {
  const text = fold(cell);
  if (saysNo(cell)) return false;
  const isStatement = STATEMENT.test(text) && !/\b(not|but|disagree)\b|n['’]t\b/.test(text);
  if (YES.test(text) || isStatement || text === fold(label)) return true;
  return new Fault("invalid_type", "Must be yes or no.");
}

function readNumber({ type }: Question, cell: string): number | string | Fault {
  const text = cell
    .normalize("NFKC")
    .replace(/(?<=\d)[\s'’](?=\d{3})/g, "")
    .replace("−", "-");
  if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    // Among whole numbers 1,500 is a thousand and a half, but 20.000 may as well be twenty.
    if (type === "integer" && !text.endsWith(".000")) return Number(text.replace(/[.,]/, ""));
    if (text.includes(",") || type === "integer") {
      return new Fault("ambiguous", `${cell} may be thousands or decimals. Write it plainly.`);
    }
  }
  const plain =
    /^[+-]?\d{1,3}(,\d{3})+(\.\d+)?$/.test(text) && !/^[+-]?0/.test(text)
      ? text.replaceAll(",", "")
      : text.replace(/\.(?=\d{3}(\.\d{3})*,)/g, "").replace(",", ".");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : cell;
}

export function readDay(cell: string, order: DateOrder | undefined, now: number): string | Fault {
  const readings = readingsOf(cell, now);
  const { dmy, mdy } = readings;
  if (!dmy || !mdy || dmy === mdy) {
    return dmy ?? mdy ?? new Fault("invalid_format", "Must be a date, such as 2006-01-31.");
  }
  const options = `Pass dateOrder=dmy for ${dmy}, or dateOrder=mdy for ${mdy}.`;
  const ambiguous = `${cell} is ambiguous, and the rest of its column does not settle it. ${options}`;
  return (order && readings[order]) ?? new Fault("ambiguous_date", ambiguous);
}

function readChoice({ choices = [], allowOther }: Question, cell: string): string {
  if (allowOther || choices.includes(cell) || cell.length > 256) return cell;
  const text = fold(cell);
  const listed = choices.find((choice) => fold(choice) === text);
  return (
    listed ??
    choices.find(
      (choice) => Object.hasOwn(CHOICE_SYNONYMS, choice) && CHOICE_SYNONYMS[choice]?.test(text),
    ) ??
    cell
  );
}

function parsedList(cell: string): unknown {
  try {
    return cell.startsWith("[") ? JSON.parse(cell) : undefined;
  } catch {
    return undefined;
  }
}

/** Splits at commas, semicolons and line breaks, but not at those inside one of the choices. */
function splitList({ choices = [] }: Question, cell: string): string[] {
  const partsOf = (text: string): string[] => text.split(/[,;\n]/, 501).map((part) => part.trim());
  const compounds = choices
    .filter((choice) => /[,;]/.test(choice))
    .map((choice) => ({ choice, parts: partsOf(fold(choice)) }))
    .sort((a, b) => b.parts.length - a.parts.length);
  const given = partsOf(cell);
  const items: string[] = [];
  while (given.length > 0) {
    const compound = compounds.find(({ parts }) =>
      parts.every((part, index) => part === fold(given[index] ?? "")),
    );
    const [first = ""] = given.splice(0, compound?.parts.length ?? 1);
    items.push(compound?.choice ?? first);
  }
  return items;
}

/** A cell's text as the JSON value that a client would have sent. The form's rules judge it next. */
export function readCell(
  question: Question,
  cell: string,
  dates: { order: DateOrder | undefined; now: number },
): unknown {
  const isBlank = PLACEHOLDER.test(cell);
  switch (question.type) {
    case "boolean":
    case "consent":
      return isBlank ? null : readBoolean(question, cell);
    case "integer":
    case "number":
      return isBlank ? null : readNumber(question, cell);
    case "date":
      return isBlank ? null : readDay(cell, dates.order, dates.now);
    case "phone":
    case "email":
    case "url":
      return isBlank ? null : cell;
    case "choice":
      return readChoice(question, cell);
    case "choices":
      return parsedList(cell) ?? splitList(question, cell);
    default:
      return cell;
  }
}
