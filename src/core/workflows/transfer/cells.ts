import { fold } from "../../../platform/text.ts";
import { optionsOf } from "../../../shared/choices.ts";
import { splitList } from "../../../shared/lists.ts";
import { retyped } from "../../../shared/typography.ts";
import { type DateOrder, readingsOf, timeOf } from "../../kernel/tabular/dates.ts";
import { FAILED_FORMULA, isBlank, isBlankMark } from "../../model/forms/blanks.ts";
import { choiceMeant } from "../../model/forms/choice-names.ts";
import type { Question } from "../../model/forms/definition.ts";
import { Fault } from "../../model/forms/values.ts";

const YES =
  /^(y|yes|true|t|1|1\.0|x|✓|✔|on|ok|checked|oui|si|ja|vrai|wahr|(i )?(agreed?|accept(ed)?|consent))[.!]?$|^yes[, ]/;
const NO =
  /^(n|no|false|f|0|0\.0|off|unchecked|non|nein|faux|falsch|(i )?(disagree|declined?))[.!]?$|^(no,|i (do not|don['’]t) )/;

/** A ticked box in Google Forms holds the words beside it. */
const STATEMENT = /^i (have read|agree|accept|consent|authori[sz]e)\b/;

interface Dates {
  order: DateOrder | undefined;
  now: number;
}

export const saysNo = (cell: string): boolean => NO.test(fold(cell));

function readBoolean({ label }: Question, cell: string): boolean | Fault {
  const text = fold(cell);
  if (saysNo(cell)) return false;
  const isStatement = STATEMENT.test(text) && !/\b(not|but|disagree)\b|n['’]t\b/.test(text);
  if (YES.test(text) || isStatement || text === fold(label)) return true;
  return new Fault("invalid_type", "Must be yes or no.");
}

function readNumber({ type }: Question, cell: string): number | string | Fault {
  const text = retyped(cell.normalize("NFKC")).replace(/(?<=\d)[\s'](?=\d{3})/g, "");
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

/**
 * The instant in a cell, which is in `zone` unless the cell names its own. `doubt` says that it
 * named one which is not known.
 */
export function readInstant(
  cell: string,
  { order, now, zone }: Dates & { zone: string },
): { at: number; doubt?: Fault } | Fault {
  const day = readDay(cell, order, now);
  if (day instanceof Fault) return day;
  const { at, unknownZone } = timeOf(cell, day, zone);
  if (!unknownZone) return { at };
  const message = `The time zone ${unknownZone} is not known, so the time was read in ${zone}.`;
  return { at, doubt: new Fault("unknown_zone", message) };
}

function parsedList(cell: string): unknown {
  try {
    return cell.startsWith("[") ? JSON.parse(cell) : undefined;
  } catch {
    return undefined;
  }
}

/** More than a list may have, so that the form refuses it. */
const MAX_ITEMS = 501;

/** The items of a list, of which a choice is one even if it has commas. */
function itemsIn(question: Question, cell: string): string[] {
  const given = splitList(cell).slice(0, MAX_ITEMS);
  if (given.length < 2) return given;
  const compounds = optionsOf(question)
    .flatMap(({ value, label }) => [value, label])
    .filter((choice) => /[,;，；、،]/.test(choice))
    .map((choice) => ({ choice, parts: splitList(choice).map(fold) }))
    .filter(({ parts }) => parts.length > 1)
    .sort((a, b) => b.parts.length - a.parts.length);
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
export function readCell(question: Question, cell: string, dates: Dates): unknown {
  switch (question.type) {
    case "boolean":
    case "consent":
      return isBlank(cell) ? null : readBoolean(question, cell);
    case "integer":
    case "number":
      return isBlank(cell) ? null : readNumber(question, cell);
    case "date":
      return isBlank(cell) ? null : readDay(cell, dates.order, dates.now);
    case "choices":
      return (
        parsedList(cell) ??
        itemsIn(question, cell).map((item) => choiceMeant(question, item) ?? item)
      );
    case "school":
      return isBlank(cell) ? null : cell;
    case "text":
    case "longText":
      // Free text is kept as it is, but someone with one name had to put something for the other.
      if (question.key === "lastName") return isBlankMark(cell) ? null : cell;
      return FAILED_FORMULA.test(cell) ? null : cell;
    default:
      return cell;
  }
}
