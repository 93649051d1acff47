// The names and codes by which people give a country.
import isoCodes from "i18n-iso-countries/codes.json" with { type: "json" };
import english from "i18n-iso-countries/langs/en.json" with { type: "json" };
import { remembered } from "../../../platform/remembered.ts";
import { fold } from "../../../platform/text.ts";
import { retyped } from "../../../shared/typography.ts";
import { isBlank } from "./blanks.ts";
import { countryNames } from "./countries.ts";

/** What neither the runtime nor the library has. These outrank both. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  AR: ["Argentine Republic"],
  CD: ["DRC", "DR Congo"],
  CG: ["Congo"],
  CH: ["Swiss Confederation"],
  CN: ["PRC", "Mainland China"],
  CV: ["Cabo Verde"],
  FR: ["French Republic"],
  GA: ["Gabonese Republic"],
  GB: ["United Kingdom of Great Britain and Northern Ireland", "Britain"],
  GR: ["Hellenic Republic"],
  HK: ["Hong Kong SAR", "Hong Kong, China"],
  IN: ["Bharat"],
  IT: ["Italian Republic"],
  KG: ["Kyrgyz Republic"],
  KP: [
    "Democratic People's Republic of Korea",
    "Democratic Republic of Korea",
    "People's Republic of Korea",
    "DPRK",
  ],
  KR: ["Korea", "한국"],
  LA: ["Lao PDR"],
  LB: ["Lebanese Republic"],
  LY: ["Libyan Arab Jamahiriya"],
  MK: ["Macedonia", "The former Yugoslav Republic of Macedonia"],
  MM: ["Burma"],
  MO: ["Macau", "Macao SAR", "Macao, China"],
  MX: ["United Mexican States"],
  NL: ["Holland"],
  PT: ["Portuguese Republic"],
  RW: ["Rwandese Republic"],
  SA: ["KSA"],
  SH: ["Saint Helena, Ascension and Tristan da Cunha"],
  SK: ["Slovak Republic"],
  SZ: ["Swaziland"],
  TG: ["Togolese Republic"],
  TH: ["ประเทศไทย"],
  TL: ["East Timor"],
  TW: ["Republic of China", "Chinese Taipei", "臺灣"],
  US: ["EE. UU."],
  VA: ["Holy See", "Vatican"],
  VI: ["United States Virgin Islands"],
};

const PARTS_OF_THE_UK = ["England", "Scotland", "Wales", "Northern Ireland"];

/** Every country is known in these, and each also in its own main language. */
const WIDELY_SPOKEN = "fr es pt de it ru ar hi zh zh-Hant ja ko".split(" ");

const SMALL_WORDS = new Set(["the", "of", "and"]);

/** A state's full title adds these to its name, as in "Plurinational State of Bolivia". */
const TITLE_WORDS = new Set(
  `republic rep kingdom state states federal federative federated democratic peoples socialist
   islamic bolivarian plurinational commonwealth principality sultanate grand duchy hashemite arab
   independent union eastern oriental special administrative region`.split(/\s+/),
);

function wordsOf(name: string): string[] {
  const words =
    fold(name)
      .replaceAll("'", "")
      .match(/[\p{L}\p{M}]+/gu) ?? [];
  return words
    .map((word) => (word === "st" ? "saint" : word))
    .filter((word) => !SMALL_WORDS.has(word));
}

/** Run together, for "Viet Nam" and "U.K."; and in any order, for "Korea, Republic of". */
const spellings = (words: readonly string[]): string[] => [
  words.join(""),
  words.toSorted().join(" "),
];

type Named = readonly [code: string, name: string | undefined];

/** Of two countries with one name, the first keeps it. */
function indexOf(named: readonly Named[]): Map<string, string> {
  const codes = new Map<string, string>();
  for (const [code, name = ""] of named.toReversed()) {
    for (const spelling of spellings(wordsOf(name))) if (spelling) codes.set(spelling, code);
  }
  return codes;
}

function englishNames(): Named[] {
  const short = new Intl.DisplayNames("en", { type: "region", style: "short" });
  const each = (names: Record<string, string | readonly string[]>): Named[] =>
    Object.entries(names).flatMap(([code, all]) => [all].flat().map((name): Named => [code, name]));
  return [
    ...each(OTHER_NAMES),
    ...each({ GB: PARTS_OF_THE_UK }),
    ...[...countryNames()].flatMap(([code, name]) => each({ [code]: [code, name] })),
    ...[...countryNames().keys()].map((code): Named => [code, short.of(code)]),
    ...each(english.countries),
  ];
}

function foreignNames(): Named[] {
  const codes = [...countryNames().keys()];
  const namesIn = (language: string): Intl.DisplayNames =>
    new Intl.DisplayNames([language, "en"], { type: "region", fallback: "none" });
  const byLanguage = Map.groupBy(
    codes,
    (code) => new Intl.Locale(`und-${code}`).maximize().language,
  );
  return [...byLanguage, ...WIDELY_SPOKEN.map((language) => [language, codes] as const)].flatMap(
    ([language, itsCodes]) => {
      const names = namesIn(language);
      return itsCodes.map((code): Named => [code, names.of(code)]);
    },
  );
}

// Each is made when it is first needed, and few deployments ever need the second.
let inEnglish: Map<string, string> | undefined;
let inOtherLanguages: Map<string, string> | undefined;

/** For a code of three letters or three digits. */
function shortCode(text: string): string | undefined {
  if (text.length !== 3) return undefined;
  return isoCodes.find((codes) => codes.includes(text.toUpperCase()))?.[0];
}

function codeNamed(name: string): string | undefined {
  const words = wordsOf(name);
  const among = (codes: Map<string, string>, these: string[]): string | undefined =>
    spellings(these)
      .map((spelling) => codes.get(spelling))
      .find(Boolean);
  const untitled = words.filter((word) => !TITLE_WORDS.has(word));
  const latin = words.map((word) => word.replace(/[^a-z]/g, "")).filter(Boolean);
  inEnglish ??= indexOf(englishNames());
  const code =
    shortCode(retyped(name).trim()) ?? among(inEnglish, words) ?? among(inEnglish, untitled);
  if (code) return code;
  inOtherLanguages ??= indexOf(foreignNames());
  return among(inOtherLanguages, words) ?? among(inEnglish, latin);
}

/** A flag is its country's code, in two letters of a special alphabet. */
function codeOfFlag(text: string): string | undefined {
  if (!/^\p{Regional_Indicator}{2}$/u.test(text)) return undefined;
  const zero = "🇦".codePointAt(0) ?? 0;
  return [...text]
    .map((sign) => String.fromCharCode((sign.codePointAt(0) ?? 0) - zero + 65))
    .join("");
}

const codeOf = remembered((written): string | undefined => {
  const text = (codeOfFlag(written) ?? written).trim();
  if (countryNames().has(text.toUpperCase())) return text.toUpperCase();
  // NA is Namibia, but no other way of writing those two letters is.
  if (isBlank(text) || wordsOf(text).join("") === "na") return undefined;
  const code = codeNamed(text);
  if (code) return code;
  // It may be given twice, as in "Canada (CA)" and "Deutschland / Germany".
  const parts = text.split(/[()/]| - /, 4).filter((part) => part.trim());
  const [first, ...others] = parts.length > 1 ? parts.map(codeNamed) : [];
  return others.every((other) => other === first) ? first : undefined;
});

const MAX_NAME_LENGTH = 256;

/** The two-letter code for any of ISO 3166's codes, or for a name in any case. */
export function countryCode(written: string): string | undefined {
  return written.length > MAX_NAME_LENGTH ? undefined : codeOf(written);
}
