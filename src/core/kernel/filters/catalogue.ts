import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Refusal } from "../refusals.ts";
import { filterRefusals } from "./refusals.ts";

export const FIELD_TYPES = ["text", "number", "boolean", "instant", "list", "any"] as const;

export type FieldType = (typeof FIELD_TYPES)[number];

/** Something that can be filtered, sorted and counted. Its SQL reads the row in scope. */
export interface Field {
  type: FieldType;
  /** Null where the row has no value, and also where the caller may not see this row's. */
  value: SQLWrapper;
  /** `value` is JSON text, which may be of any type. Lists always are. */
  isJson?: true;
  /** The text as `fold` gives it, a list's one item a line. Without it, `contains` is slower. */
  folded?: SQLWrapper;
  /** A `title` is found whatever its punctuation, a person's `name` also run together, a `phone` by its digits. */
  wording?: "title" | "name" | "phone" | undefined;
  label?: string;
  /** Spells a caller's text as the stored values are spelt. */
  normalise?(text: string): string;
  /** An indexed condition that every row with one of these values meets. */
  seek?(values: string[]): SQL;
}

/** The rows and fields of one table that one caller may read. The engine reaches nothing else. */
export interface Catalogue {
  table: SQLiteTable;
  /** Unique text. It orders the rows that a sort leaves tied. */
  id: SQLWrapper;
  scope: SQL;
  fields: ReadonlyMap<string, Field>;
  /** Where a text search looks unless it names fields. Each has `folded`. */
  textFields: readonly string[];
  /** Fields that cannot be listed beforehand, such as paths into a client's own JSON. */
  openField?(name: string): Field | undefined;
}

export function findField(catalogue: Catalogue, name: string): Field | undefined {
  return catalogue.fields.get(name) ?? catalogue.openField?.(name);
}

/** A hidden field is not in the catalogue, so it is refused as one that does not exist. */
export function unknownField(name: string): Refusal {
  const message = `There is no field "${name}" that you can search.`;
  return filterRefusals.unknown_field({
    message,
    errors: [{ field: name, code: "unknown_field", message }],
  });
}

export function fieldNamed(catalogue: Catalogue, name: string): Field {
  const field = findField(catalogue, name);
  if (!field) throw unknownField(name);
  return field;
}

/** A column whose text is ASCII, such as an id, an address or a fixed word. */
export function plainText(value: SQLWrapper): Field {
  return { type: "text", value, folded: sql`lower(${value})` };
}

const PATH = /^[\w-]{1,64}(\.[\w-]{1,64}){0,3}$/;

/** A dotted path into a JSON column, or nothing if the path is not plain enough to be a literal. */
export function jsonField(document: SQLWrapper, path: string): Field | undefined {
  if (!PATH.test(path)) return undefined;
  const literal = sql.raw(`'$."${path.replaceAll(".", '"."')}"'`);
  return { type: "any", isJson: true, value: sql`(${document} -> ${literal})` };
}

/** The field, empty on the rows that fail `isVisible`. */
export function onlyWhere(isVisible: SQL | undefined, field: Field): Field {
  if (!isVisible) return field;
  const masked = (value: SQLWrapper): SQL => sql`iif(${isVisible}, ${value}, null)`;
  return {
    ...field,
    value: masked(field.value),
    ...(field.folded && { folded: masked(field.folded) }),
  };
}
