import * as z from "zod";

/** The one spelling of an address. Apply it before storing or comparing one. */
export function normaliseEmail(address: string): string {
  return address.trim().toLowerCase();
}

export const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .check(z.email({ pattern: z.regexes.html5Email, error: "Must be an email address." }))
  .refine((address) => !/@[^.]*$/.test(address), "Must have a full domain after the @.");

// Letters that Unicode does not decompose, though searchers type them without the stroke.
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
};

/**
 * Text as searches compare it: no case, no accents, single spaces. It grows at most sixfold, since
 * U+FDFA, which stands for 18 letters, is left whole. So an answer and its folded copy fit a row.
 */
export function fold(text: string): string {
  return text
    .replace(/[^\ufdfa]+/g, (run) => run.normalize("NFKD"))
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .replace(/[ßæœøłđı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/\s+/g, " ")
    .trim();
}
