import { fold } from "../../../platform/text.ts";
import { isAscii, visible } from "../../../shared/typography.ts";

const TITLE = /^(dr|prof|mrs?|ms|mx|miss|mme|mlle|rev)\.?$/i;

/** These follow a name, and are nobody's name. */
const SUFFIX =
  /^([js]n?r|filho|ii|iii|iv|[23][nr]d|ph\.?d|d\.?phil|[bm]\.?a?sc|[bmp]\.?eng|mba|esq|cpa|cfa|pmp|dds|m\.d)\.?$/i;

/** These are also names, such as Ma and Do, so they count only after a whole name and a comma. */
const DEGREE = /^([A-Z]{2,5}|[BM]\.?[A-Z][a-z]{1,3}\.?|[A-Z][a-z]{1,4}\.?D\.?|([A-Z]\.){2,3})$/;

/** Where a last name starts, as in "Vincent van Gogh" and "Ana de la Cruz". */
const PARTICLE =
  /^(v[ao]n|vander|vom|zu[mr]?|te[nr]?|op|de[lnrs]?|dell[ao]|degli|d[aiou]|d[ao]s|l[aeo]|l[ao]s|bin|bint[ei]?|ibn|abu|[ae]l|af|ap|mac|mc|nic|st\.?|saint|ó|ní|[sd]\/o|a\/[lp])$/i;

/** Before these Vietnamese family names, "Van" is part of a given name. */
const FAMILY_NAME_AFTER_VAN =
  /^(nguyen|tran|le|pham|hoang|huynh|phan|vu|vo|dang|bui|do|ho|ngo|duong|ly|dinh|truong|trinh)$/;

const FAMILY_NAME_FIRST =
  /^[\p{sc=Han}\p{sc=Hangul}]+ [\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}]+$/u;

/** As French and official lists write it: "DUPONT Jean". Fewer capitals may be initials. */
const CAPITALS_FIRST = /^((?:\p{Lu}[\p{Lu}'’-]* )*\p{Lu}[\p{Lu}'’-]{3,}) (\p{Lu}\p{Ll}.*)$/u;

/** What people add after their name: something in brackets, their pronouns, or an emoji. */
const ASIDE =
  / (\([^()]*\)|\[[^[\]]*\]|([-–—|] )?(s?he|they) ?\/.+|\p{Extended_Pictographic}\P{L}*)$/iu;

const MAX_NAME_LENGTH = 512;

type Name = [first: string, last: string];

const areSuffixes = (text: string): boolean => text.split(" ").every((word) => SUFFIX.test(word));

function withoutTitles(words: string[], kept: number): string[] {
  const start = words.findIndex((word) => !TITLE.test(word));
  return start > 0 && words.length - start >= kept ? words.slice(start) : words;
}

function splitWords(name: string): Name {
  if (FAMILY_NAME_FIRST.test(name)) return name.split(" ").reverse() as Name;
  const [, capitals, given] = CAPITALS_FIRST.exec(name) ?? [];
  if (capitals && given && !areSuffixes(given)) return [given, capitals];
  const words = withoutTitles(name.split(" "), 2);
  // "MD" is a degree only here, after a whole name: "Rahman, Md" has it as a first name.
  const isSuffix = (word: string): boolean => SUFFIX.test(word) || word === "MD";
  const last = words.findLastIndex((word, index) => !isSuffix(word) || index < 2);
  if (last < 1 || (last === 1 && /^[js]r\.?$/i.test(words[1] ?? ""))) return [name, ""];
  const particle = words.findIndex((word, index) => index > 0 && PARTICLE.test(word));
  const isGivenName =
    words[particle] === "Van" && FAMILY_NAME_AFTER_VAN.test(fold(words[last] ?? ""));
  const start = particle > 0 && !isGivenName ? Math.min(particle, last) : last;
  return [words.slice(0, start).join(" "), words.slice(start).join(" ")];
}

/**
 * A full name as a first and a last name. The last keeps its particles and whatever follows it,
 * such as "Jr." or "(she/her)". Someone who has one name gets a first name alone.
 */
export function splitName(fullName: string): Name {
  const whole = (isAscii(fullName) ? fullName : visible(fullName)).replace(/\s+/g, " ").trim();
  if (whole.length > MAX_NAME_LENGTH) return [whole, ""];
  const [aside = ""] = ASIDE.exec(whole) ?? [];
  const name = whole.slice(0, whole.length - aside.length);
  const [head = "", ...rest] = name
    .split(/[,，]/)
    .map((part) => part.trim())
    .filter(Boolean);
  const [second] = rest;
  const inOrder = splitWords(head);
  const isWholeName = inOrder[1] !== "" && /^\p{Lu}/u.test(head) && head !== head.toUpperCase();
  const isLastFirst =
    second !== undefined && !areSuffixes(second) && !(isWholeName && DEGREE.test(second));
  const [first, last]: Name = isLastFirst
    ? [withoutTitles(second.split(" "), 1).join(" "), head]
    : inOrder;
  const after = isLastFirst ? rest.slice(1) : rest;
  const ending = after.map((part) => `, ${part}`).join("") + aside;
  return last ? [first, last + ending] : [first + ending, ""];
}
