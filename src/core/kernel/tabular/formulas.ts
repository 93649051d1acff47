/**
 * Text that a spreadsheet would run as a formula, or spoil as a number: a leading zero, or more
 * digits than it shows. Apostrophes before it count too, so that the guard can be undone exactly.
 */
const AT_RISK = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r]|0\d+$|\d{12,}$)/;

/** Puts an apostrophe before text that a spreadsheet would not leave as typed. */
export function guardText(text: string): string {
  return AT_RISK.test(text) ? `'${text}` : text;
}

export function unguardText(text: string): string {
  return text.startsWith("'") && AT_RISK.test(text) ? text.slice(1) : text;
}
