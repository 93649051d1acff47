export interface Country {
  /** ISO 3166-1 alpha-2. */
  code: string;
  name: string;
}

// The runtime also names groupings, reservations and placeholders, which ISO does not assign.
const NOT_COUNTRIES = new Set("AC CP CQ DG EA EU EZ IC QO TA UN XA XB ZZ".split(" "));

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

interface Atlas {
  countries: Country[];
  names: Map<string, string>;
}

function drawAtlas(): Atlas {
  const long = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
  const countries = LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
    .flatMap((code) => {
      const name = long.of(code);
      const isRetired = new Intl.Locale(`und-${code}`).region !== code;
      return name && !isRetired && !NOT_COUNTRIES.has(code) ? [{ code, name }] : [];
    })
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
  return { countries, names: new Map(countries.map(({ code, name }) => [code, name])) };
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
