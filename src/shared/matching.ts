// What a search finds. A text is searched together with its other spellings, for any spelling of
// each word. `core/kernel/filters/text.ts` does the same in SQL.
import { DIALLED, fold, RUN_TOGETHER, replaced, UNPUNCTUATED } from "./fold.ts";

const PHONE = /^[+\d\s().\-/]+$/;
const MIN_PHONE_DIGITS = 7;

/** A number may be stored with or without its country's code, and the zero that replaces that. */
function phoneSpellings(folded: string): string[] {
  if (!PHONE.test(folded)) return [];
  const dialled = replaced(folded, DIALLED);
  const digits = dialled.replace(/^0+/, "");
  if (dialled.length < MIN_PHONE_DIGITS || digits === "") return [];
  const national = [1, 2, 3]
    .map((codeLength) => digits.slice(codeLength).replace(/^0/, ""))
    .filter(({ length }) => length >= MIN_PHONE_DIGITS);
  return [digits, ...national.flatMap((number) => [`\n${number}\n`, `\n0${number}\n`])];
}

/**
 * The spellings by which folded text is found. Without its punctuation it has to start a word, or
 * "B.A." would find Cuba. Punctuation that starts it or stands in a number is meant: ".NET", "3.5".
 */
export function spellingsOf(folded: string): string[] {
  const bare = replaced(folded, UNPUNCTUATED).trim();
  const spellings = [folded, ...phoneSpellings(folded)];
  if (bare !== folded && /^[\p{L}\p{N}]/u.test(folded) && !/\d[.,]\d/.test(folded)) {
    spellings.push(/[\p{L}\p{M}\p{N}]$/u.test(folded) ? ` ${bare}` : ` ${bare} `);
    if (/\p{L}-\p{L}/u.test(folded)) spellings.push(` ${bare.replaceAll(" ", "")} `);
  }
  return [...new Set(spellings)];
}

/** Each word of a search, as its spellings. A phone number typed in groups stands for each group. */
export function searchedWords(search: string): string[][] {
  const folded = fold(search);
  const words = folded
    .split(/[ ;]|(?<!\d),|,(?!\d)/)
    .map((word) => word.replace(/^["'([<]+|["')\]>:]+$/g, ""))
    .filter((word) => !/^[-./&]*$/.test(word));
  // Punctuation alone is searched for as it is. With no word left, it would find everyone.
  const kept = words.length > 0 ? words : (folded.match(/\S+/g) ?? []);
  const asPhone = phoneSpellings(folded);
  return [...new Set(kept)].map((word) => [...new Set([...spellingsOf(word), ...asPhone])]);
}

/** Chinese, Japanese and Korean names are written with nothing between the family and given name. */
export const JOINS_NAMES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

const unpunctuated = (folded: string): string => ` ${replaced(folded, UNPUNCTUATED)} `;

/** Whether the text has each of the `searchedWords`. */
export function holdsWords(text: string, words: readonly string[][]): boolean {
  return words.every((spellings) => spellings.some((spelling) => text.includes(spelling)));
}

/** Whether the name of a thing, such as a school, has each of the `searchedWords`. */
export function findsTitle(words: readonly string[][], title: string): boolean {
  const folded = fold(title);
  return holdsWords(`${folded}\n${unpunctuated(folded)}`, words);
}

interface Findable {
  firstName: string;
  lastName: string;
  email: string;
  phone: string;
}

/** All that a search for this person looks in. */
export function textOfPerson(person: Findable): string {
  const [first, last, phone] = [fold(person.firstName), fold(person.lastName), fold(person.phone)];
  const names = `${first}\n${last}`;
  return [
    names,
    person.email,
    phone,
    unpunctuated(names),
    replaced(names, RUN_TOGETHER),
    replaced(phone, DIALLED),
    JOINS_NAMES.test(names) ? (first + last).repeat(2) : "",
  ].join("\n");
}
