import { isAscii, retyped } from "./typography.ts";

// Letters that Unicode does not decompose, or that keyboards type in two ways.
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ħ: "h",
  ı: "i",
  ς: "σ",
  ی: "ي",
  ک: "ك",
};

/** Accents, Hebrew's and Arabic's vowel marks, and the stroke that stretches an Arabic word. */
const MARKS = /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670]|\u0640/g;

function plainLetters(text: string): string {
  // NFKD would turn an accent that was typed for an apostrophe into a space.
  const decomposed = text
    .replaceAll("´", "'")
    .replace(/[^\ufdfa]+/g, (run) => run.normalize("NFKD"));
  return retyped(decomposed)
    .replace(MARKS, "")
    .toLowerCase()
    .replace(/[ßæœøłđðþħıςیک]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/**
 * Text as it is matched: no case, accents or wide forms, one kind of apostrophe and of dash, single
 * spaces. It grows at most sixfold, since U+FDFA, which stands for 18 letters, is left whole. So an
 * answer and its folded copy fit a row.
 *
 * Folded text is stored, so a change here needs `core/features/refolding` to run again.
 */
export function fold(text: string): string {
  return (isAscii(text) ? text.toLowerCase() : plainLetters(text)).replace(/\s+/g, " ").trim();
}

/** Text and what replaces it, in turn. SQL can do the same, so this needs no stored copy. */
export type Replacements = readonly (readonly [from: string, to: string])[];

const each = (marks: string, to: string): Replacements => [...marks].map((from) => [from, to]);

/** Takes the punctuation out of a folded name: "st. mary's, a-b" becomes "st marys a b". */
export const UNPUNCTUATED: Replacements = [
  ...each("'`.\"", ""),
  ...each("-,()/\n", " "),
  ["&", " and "],
  ["  ", " "],
  ["  ", " "],
];

/** Runs the parts of a person's name together: "de souza" and "de-souza" become "desouza". */
export const RUN_TOGETHER: Replacements = each("' -", "");

/** Leaves the digits of a phone number. */
export const DIALLED: Replacements = each("+ -.()/", "");

export function replaced(text: string, replacements: Replacements): string {
  return replacements.reduce((result, [from, to]) => result.replaceAll(from, to), text);
}
