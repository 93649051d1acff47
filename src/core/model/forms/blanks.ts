import { fold } from "../../../platform/text.ts";

const MAX_BLANK_LENGTH = 40;

/** What a spreadsheet shows for a formula that failed. */
export const FAILED_FORMULA = /^#(N\/A|NULL!|VALUE!|REF!|NAME\?|DIV\/0!|NUM!|NV|N\/D)$/i;

/** Nobody is called this, though people are called Na, Nan and Null. */
const MARKS = /^([-_./?*\s]+|n ?[/\\.] ?[ad]\.?|not (applicable|available))$/;

const WORDS = new RegExp(
  `^(${[
    "n ?a|nan|nil|null|undefined|none|nothing|blank|empty|unknown|tb[acd]",
    "not (given|provided|specified|set)|no (answer|response)|(does not|doesn't) apply",
    "(i )?(do not|don'?t) have (one|any)",
    "aucune?|s/o|ningun[oa]|no aplica|nenhuma?|keine?|k\\. ?a|无|無|没有|なし|特になし|없음|нет",
  ].join("|")})[.!]?$`,
);

/** "No" is a country's code and often a choice, so it is a blank only as the whole of a list. */
const NOTHING_TO_LIST =
  /^(no|nope|none of (the above|these)|(no|none) (dietary |food )?(restrictions?|requirements?|needs|preferences?|allergies))[.!]?$/;

function bare(text: string): string | undefined {
  if (text.length > MAX_BLANK_LENGTH) return undefined;
  return fold(text).replace(/^[([<](.+)[)\]>]$/, "$1");
}

/** Whether this stands for no answer even where a name is asked for, as "N/A" and "-" do. */
export function isBlankMark(text: string): boolean {
  return FAILED_FORMULA.test(text) || MARKS.test(bare(text) ?? "");
}

/** Whether this is what people and programs put where they have no answer: "N/A", "none", "-". */
export function isBlank(text: string): boolean {
  const written = (bare(text) ?? "").normalize("NFC");
  return MARKS.test(written) || WORDS.test(written) || FAILED_FORMULA.test(text);
}

/** Whether this item of a list says that the list is empty. */
export function isEmptyList(text: string): boolean {
  return isBlank(text) || NOTHING_TO_LIST.test(bare(text) ?? "");
}
