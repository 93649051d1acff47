// A column about a parent, a teammate or an emergency contact is never the applicant's.
import { fold } from "../../../platform/text.ts";

const GUARDIAN = "parents?|guardians?|mother|father|mom|mum|dad|carer|caregiver|tuteur|eltern";

const SOMEONE_ELSE = new RegExp(
  `\\b(${GUARDIAN}|team ?mates?|team (members?|lead(er)?|captain)|(member|person|hacker) ?\\d|` +
    "emergency|ice|next of kin|friends?|partner(?!s)|spouse|sibling|roommate|plus one|" +
    "referr(er|al)|referred|referee|reference|recommender|" +
    "teacher|chaperone|coach|advis[eo]r|supervisor|professor|manager|buyer|purchaser)s?\\b",
);

/** "Your email (not a parent's)" and "Phone (so that teammates can reach you)" are the applicant's. */
const ONLY_IN_PASSING =
  /[([][^()[\]]*\b(not|never|your own|reach you|find you|contact you|for reference)\b.*/;

/** "Age (minors need a guardian)" gives advice. But "Email (must be a parent's)" says whose. */
const ADVICE = /[([][^()[\]]*\b(needs?|must|will|required?|requires|e\.g|such as)\b.*/i;
const ASKS_WHO = /^[^([]*(name|mail|phone|mobile|cell|tel|contact|number)/i;

const wordsOf = (header: string): string =>
  fold(
    header
      .slice(0, 500)
      .replace(/(\p{Ll})(\p{Lu}|\d)/gu, "$1 $2")
      .replace(/[([]/g, " $&"),
  )
    .replace(/['’]s\b/g, "")
    .replace(/[^\p{L}\p{N}()[\]]+/gu, " ");

export function isAboutSomeoneElse(header: string): boolean {
  const asked = header.slice(0, 500).replace(ONLY_IN_PASSING, "");
  return SOMEONE_ELSE.test(wordsOf(ASKS_WHO.test(asked) ? asked : asked.replace(ADVICE, "")));
}

const IS_GUARDIAN = new RegExp(`\\b(${GUARDIAN})\\b`);
const FILLER = new RegExp(
  `\\b(${GUARDIAN}|legal|or|and|of|an?|the|your|s|what|is|if|under|minor|optional|\\d+)\\b|[^a-z]`,
  "g",
);

const GUARDIAN_FIELDS = [
  ["answers.guardianName", /^(full)?name$/],
  ["answers.guardianEmail", /^(contact)?e?mail(address)?$/],
  ["answers.guardianPhone", /^(contact)?(cell|mobile|tele|phone|tel)+(number|no)?$/],
] as const;

/** The guardian's question that a header such as "Email (parent)" asks. */
export function guardianFieldOf(header: string): `answers.${string}` | undefined {
  const words = wordsOf(header);
  if (!IS_GUARDIAN.test(words)) return undefined;
  const asked = words.replace(FILLER, "");
  return GUARDIAN_FIELDS.find(([, pattern]) => pattern.test(asked))?.[0];
}

/** The question that a header such as "Emergency contact's phone number" asks. */
export function emergencyFieldOf(header: string): `answers.${string}` | undefined {
  const isPhone = /^ ?emergency (contact )?((cell|mobile|phone|telephone|number) ?)+$/;
  return isPhone.test(wordsOf(header)) ? "answers.emergencyContactPhone" : undefined;
}

const IS_NAME = /\b(name|contact|parent|guardian) ?$/;
const IS_BARE_DETAIL =
  /^(relationship\b.*|(e ?mail|phone|mobile|cell|telephone)( address| number)?) ?$/;

/**
 * The header that names another person, where a bare "Email" or "Phone" follows it. A form shows
 * whose these are by a heading, which its export lacks.
 */
export function personBefore(headers: readonly string[], index: number): string | undefined {
  const isBare = (header: string): boolean => IS_BARE_DETAIL.test(wordsOf(header));
  if (!isBare(headers[index] ?? "")) return undefined;
  const before = headers.slice(0, index).findLast((header) => !isBare(header)) ?? "";
  return isAboutSomeoneElse(before) && IS_NAME.test(wordsOf(before)) ? before : undefined;
}
