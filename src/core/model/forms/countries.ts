import { fold } from "../../../platform/text.ts";

export interface Country {
  /** ISO 3166-1 alpha-2. */
  code: string;
  name: string;
}

// The runtime also names groupings, reservations and placeholders, which ISO does not assign.
const NOT_COUNTRIES = new Set("AC CP CQ DG EA EU EZ IC QO TA UN XA XB ZZ".split(" "));

// Everyday names that differ from the runtime's long and short ones.
const OTHER_NAMES: Readonly<Record<string, string>> = {
  USA: "US",
  "United States of America": "US",
  "Great Britain": "GB",
  Turkey: "TR",
  "Czech Republic": "CZ",
  "Ivory Coast": "CI",
  "Viet Nam": "VN",
  "Russian Federation": "RU",
  "Republic of Korea": "KR",
  "Democratic Republic of the Congo": "CD",
  "Republic of the Congo": "CG",
};

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

function spelling(name: string): string {
  return fold(name)
    .replace(/\bst\b\.?/g, "saint")
    .replaceAll("&", "and")
    .replace(/[^a-z]/g, "");
}

interface Atlas {
  countries: Country[];
  codes: Map<string, string>;
  names: Map<string, string>;
}

function drawAtlas(): Atlas {
  const long = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
  const short = new Intl.DisplayNames("en", { type: "region", style: "short" });
  const countries = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
    .flatMap((code) => {
      const name = long.of(code);
      const isRetired = new Intl.Locale(`und-${code}`).region !== code;
      return name && !isRetired && !NOT_COUNTRIES.has(code) ? [{ code, name }] : [];
    })
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
  const codes = new Map(Object.entries(OTHER_NAMES).map(([name, code]) => [spelling(name), code]));
  for (const { code, name } of countries) {
    for (const written of [code, name, short.of(code) ?? name]) codes.set(spelling(written), code);
  }
  return { countries, codes, names: new Map(countries.map(({ code, name }) => [code, name])) };
}

let atlas: Atlas | undefined;

/** By English name. */
export function listCountries(): readonly Country[] {
  atlas ??= drawAtlas();
  return atlas.countries;
}

export function countryNames(): ReadonlyMap<string, string> {
  atlas ??= drawAtlas();
  return atlas.names;
}

/** The code for a code or an English name, in any case. */
export function countryCode(written: string): string | undefined {
  atlas ??= drawAtlas();
  return atlas.codes.get(spelling(written));
}
