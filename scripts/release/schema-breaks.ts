import type { Schema } from "../api/types-from-schema.ts";
import { type Definitions, type Variant, variantsOf } from "./schema-variants.ts";

/** An input may only come to allow more values, and an output only fewer. */
export type Direction = "input" | "output";

export interface Comparison {
  direction: Direction;
  released: Definitions;
  current: Definitions;
  /** The pairs that are being compared further up. A recursive schema ends when it meets one. */
  open?: readonly (readonly [Schema, Schema])[];
}

type Keywords = Record<string, unknown>;

const ANYTHING: Schema = {};
const LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];
const STRUCTURE = ["type", "const", "default", "items", "properties", "required"];
const PROSE = /^(description|title|examples?|deprecated|x-.*)$/;

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

const shown = (value: unknown): string => JSON.stringify(value) ?? "none";

/** Whether `wide` asks no more by this keyword than `narrow` does. One it does not know must stay. */
function keywordHolds(keyword: string, narrow: Keywords, wide: Keywords): boolean {
  const [own, limit] = [narrow[keyword], wide[keyword]];
  if (STRUCTURE.includes(keyword) || keyword === "additionalProperties") return true;
  if (PROSE.test(keyword) || same(own, limit)) return true;
  const measure = (bound: string): number => {
    const { const: value } = narrow;
    if (value === undefined) return Number(own);
    return bound.endsWith("Length") ? String(value).length : Number(value);
  };
  if (LOWER_BOUNDS.includes(keyword)) return measure(keyword) >= Number(limit);
  if (UPPER_BOUNDS.includes(keyword)) return measure(keyword) <= Number(limit);
  return false;
}

function fieldBreaks(before: Variant, after: Variant, at: string, how: Comparison): string[] {
  const [had, has] = [before.properties ?? {}, after.properties ?? {}];
  const [wasRequired, isRequired] = [before.required ?? [], after.required ?? []];
  const changed = Object.entries(had).flatMap(([name, schema]) =>
    has[name]
      ? schemaBreaks(schema, has[name], `${at}.${name}`, how)
      : [`${at}.${name} was removed`],
  );
  const obligations =
    how.direction === "input"
      ? isRequired
          .filter((name) => !wasRequired.includes(name))
          .map((name) => `${at}.${name} is now required`)
      : wasRequired
          .filter((name) => name in has && !isRequired.includes(name))
          .map((name) => `${at}.${name} may now be absent`);
  return [...changed, ...obligations];
}

/** The values under keys that the schema does not name, as in a record. */
function otherKeyBreaks(before: Variant, after: Variant, at: string, how: Comparison): string[] {
  const [had, has] = [before.additionalProperties, after.additionalProperties];
  if (had === false) return [];
  if (has === false) {
    return how.direction === "input" || had ? [`${at} no longer has keys of any name`] : [];
  }
  const asSchema = (given: typeof had): Schema => (typeof given === "object" ? given : ANYTHING);
  const newlyNamed = Object.entries(after.properties ?? {}).filter(
    ([name]) => had && !before.properties?.[name],
  );
  return [["*", asSchema(has)] as const, ...newlyNamed].flatMap(([name, schema]) =>
    schemaBreaks(asSchema(had), schema, `${at}.${name}`, how),
  );
}

function variantBreaks(before: Variant, after: Variant, at: string, how: Comparison): string[] {
  const [narrow, wide] = how.direction === "input" ? [before, after] : [after, before];
  const bounds = Object.keys(wide)
    .filter((keyword) => !keywordHolds(keyword, narrow as Keywords, wide as Keywords))
    .map((keyword) => {
      const [from, to] = [before, after].map((side) => shown((side as Keywords)[keyword]));
      return `${at} has ${keyword} ${to}, and had ${from}`;
    });
  // Otherwise one release could add the mark, and the next a value.
  const isOpened = "const" in before && !before["x-extensible"] && after["x-extensible"];
  if (how.direction === "output" && isOpened) return [...bounds, `${at} is now extensible`];
  if (wide.type === "array") {
    const items = schemaBreaks(before.items ?? ANYTHING, after.items ?? ANYTHING, `${at}[]`, how);
    return [...bounds, ...items];
  }
  // An output that came to allow anything was caught by its type.
  if (wide.type !== "object") return bounds;
  return [
    ...bounds,
    ...fieldBreaks(before, after, at, how),
    ...otherKeyBreaks(before, after, at, how),
  ];
}

function couldHold(wide: Variant, narrow: Variant, direction: Direction): boolean {
  if (wide.type === undefined) return true;
  if (wide.type !== narrow.type && !(wide.type === "number" && narrow.type === "integer")) {
    return false;
  }
  const mayGrow = direction === "output" && wide["x-extensible"] === true;
  return !("const" in wide) || mayGrow || same(wide.const, narrow.const);
}

/** Of a union's objects that fit equally badly, the most alike gives the most useful message. */
const sharedFields = (a: Variant, b: Variant): number =>
  Object.keys(a.properties ?? {}).filter((name) => b.properties?.[name]).length;

/** How a change of schema would break a client, each as a sentence about the place `at`. */
export function schemaBreaks(before: Schema, after: Schema, at: string, how: Comparison): string[] {
  const { direction, open = [] } = how;
  if (open.some(([a, b]) => a === before && b === after)) return [];
  const within: Comparison = { ...how, open: [...open, [before, after]] };
  const isInput = direction === "input";
  const [had, has] = [variantsOf(before, how.released), variantsOf(after, how.current)];

  const breaks = (isInput ? had : has).flatMap((narrow) => {
    const [nearest] = (isInput ? has : had)
      .filter((wide) => couldHold(wide, narrow, direction))
      .sort((a, b) => sharedFields(b, narrow) - sharedFields(a, narrow))
      .map((wide) =>
        isInput ? variantBreaks(narrow, wide, at, within) : variantBreaks(wide, narrow, at, within),
      )
      .sort((a, b) => a.length - b.length);
    const what = "const" in narrow ? shown(narrow.const) : `any ${narrow.type ?? "value"}`;
    const value = narrow.type === "null" ? "null" : what;
    return nearest ?? [`${at} ${isInput ? "no longer takes" : "may now be"} ${value}`];
  });

  const [wasDefault, isDefault] = [had, has].map((variants) =>
    variants.map((variant) => variant.default).find((value) => value !== undefined),
  );
  if (isInput && wasDefault !== undefined && !same(wasDefault, isDefault)) {
    breaks.push(`${at} has the default ${shown(isDefault)}, and had ${shown(wasDefault)}`);
  }
  return [...new Set(breaks)];
}
