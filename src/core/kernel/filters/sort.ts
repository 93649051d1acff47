import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { invalidField } from "../refusals.ts";
import { type Catalogue, type Field, fieldNamed } from "./catalogue.ts";
import { Frame } from "./frame.ts";

export interface SortKey {
  field: string;
  descending?: boolean | undefined;
}

const MAX_SORT_KEYS = 4;

/** Text is ordered by its start, because a cursor has to carry it. */
const CHARACTERS_COMPARED = sql.raw("60");

/** `email`, or `-email` for descending. */
export const sortKeySchema = z
  .string()
  .max(300)
  .transform((key): SortKey => ({ field: key.replace(/^-/, ""), descending: key.startsWith("-") }));

function sortValue({ type, value, isJson, folded }: Field): SQL {
  const start = (text: Field["value"]): SQL => sql`substr(${text}, 1, ${CHARACTERS_COMPARED})`;
  if (!isJson) return type === "text" ? start(folded ?? sql`lower(${value})`) : sql`${value}`;
  const plain = sql`(${value} ->> '$')`;
  const short = sql`iif(typeof(${plain}) = 'text', ${start(sql`lower(${plain})`)}, ${plain})`;
  return folded ? sql`coalesce(${start(folded)}, ${short})` : short;
}

export interface Ordering {
  value: SQL;
  descending: boolean;
}

/** The keys as SQL, ending in the id, so that no two rows tie. A missing value is the lowest. */
export function orderingsOf(catalogue: Catalogue, keys: readonly SortKey[]): Ordering[] {
  if (keys.length > MAX_SORT_KEYS) {
    throw invalidField("sort", `Sort by at most ${MAX_SORT_KEYS} fields.`);
  }
  const orderings: Ordering[] = [];
  const byId = (descending: boolean): Ordering => ({ value: sql`${catalogue.id}`, descending });
  const fields = keys.map(({ field }) => fieldNamed(catalogue, field));
  for (const [index, field] of fields.entries()) {
    const descending = keys[index]?.descending ?? false;
    if (field.value === catalogue.id) return [...orderings, byId(descending)];
    orderings.push({ value: sortValue(field), descending });
  }
  return [...orderings, byId(false)];
}

export type Position = (string | number | null)[];

/** The rows that come after `position`, which has one value for each ordering. */
export function comesAfter(orderings: readonly Ordering[], position: Position): SQL {
  const [only] = orderings;
  // The id alone stays outside a frame, where its index can find the place.
  if (only && orderings.length === 1) {
    return sql`${only.value} ${sql.raw(only.descending ? "<" : ">")} ${position[0]}`;
  }
  const frame = new Frame();
  const arms = orderings.map(({ value, descending }, index) => {
    const key = frame.column(`key ${index}`, () => value);
    // Bound by itself, since a fraction might not survive the frame's JSON to the last digit.
    const last = sql`${position[index] ?? null}`;
    const isLater = descending
      ? sql`coalesce(${key} < ${last}, ${key} is null)`
      : sql`coalesce(${key} > ${last}, ${key} is not null)`;
    return sql`when ${key} is not ${last} then ${isLater}`;
  });
  return frame.around(sql`case ${sql.join(arms, sql` `)} else 0 end`);
}
