// Keyboards, phones and word processors each have their own form of the same character.

const ASCII = /^[\t-\r -~]*$/;

export const isAscii = (text: string): boolean => ASCII.test(text);

/** Without direction marks, soft hyphens and the like, which come along when text is pasted. */
export function visible(text: string): string {
  return text.replace(/\p{Default_Ignorable_Code_Point}/gu, "");
}

const DIGIT = /\p{Nd}/u;

/** Unicode keeps each script's digits in a row of ten, from zero up. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let zero = code;
  while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** The text with the ASCII form of each apostrophe, quotation mark, dash, digit and wide letter. */
export function retyped(text: string): string {
  if (isAscii(text)) return text;
  return visible(text)
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[‘’‚‛ʻʼʹ′´׳]/g, "'")
    .replace(/[“”„‟«»「」]/g, '"')
    .replace(/\p{Dash}/gu, "-")
    .replace(/[、،]/g, ",")
    .replace(/。/g, ".")
    .replace(/[\p{Zs}・]/gu, " ")
    .replace(/[^\P{Nd}0-9]/gu, asciiDigit);
}
