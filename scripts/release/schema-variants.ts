import type { Schema } from "../api/types-from-schema.ts";

export type Definitions = Readonly<Record<string, Schema>>;

/** One kind of value that a schema allows: it has at most one type or constant, and no union. */
export type Variant = Schema & { type?: string };

function typeOfValue(value: unknown): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return Number.isInteger(value) ? "integer" : typeof value;
}

function resolve(reference: string, definitions: Definitions): Schema {
  const found = definitions[reference.replace("#/components/schemas/", "")];
  if (!found) throw new Error(`${reference} leads nowhere.`);
  return found;
}

function merge(left: Schema, right: Schema): Schema {
  const merged = { ...left, ...right };
  if (left.required && right.required) merged.required = [...left.required, ...right.required];
  if (left.properties && right.properties) {
    merged.properties = { ...left.properties, ...right.properties };
  }
  return merged;
}

/** The document spells a nullable reference as the reference and `["object", "null"]`. */
const isNullMark = ({ type, properties }: Schema): boolean =>
  !properties && Array.isArray(type) && type.includes("null");

/** Takes a schema apart, so that two spellings of the same thing compare as equal. */
export function variantsOf(schema: Schema, definitions: Definitions): Variant[] {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  const expand = (part: Schema): Variant[] => variantsOf(merge(part, own), definitions);
  if ($ref) return expand(resolve($ref, definitions));
  const options = anyOf ?? oneOf;
  if (options) return options.flatMap(expand);
  if (allOf) {
    const combined = allOf
      .filter((part) => !isNullMark(part))
      .map(expand)
      .reduce((all, next) => all.flatMap((a) => next.map((b) => merge(a, b) as Variant)), [{}]);
    return allOf.some(isNullMark) ? [...combined, { type: "null" }] : combined;
  }

  const { type, enum: listed, ...rest } = own;
  const values = "const" in own ? [own.const] : listed;
  const kinds: Variant[] = values
    ? values.map((value) => ({ ...rest, type: typeOfValue(value), const: value }))
    : [type].flat().map((name) => ({ ...rest, type: name }));
  // A type list may allow a null that its `enum` does not repeat.
  if (values && [type].flat().includes("null")) kinds.push({ type: "null" });
  return kinds.map((kind) => (kind.type === "null" ? { type: "null" } : kind));
}
