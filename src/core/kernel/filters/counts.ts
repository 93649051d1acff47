import { type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import type { Context } from "../context.ts";
import { invalidField } from "../refusals.ts";
import { type Catalogue, type Field, fieldNamed } from "./catalogue.ts";
import { requireFit, rowidOf } from "./compile.ts";
import { EVERYTHING, type Filter } from "./filter.ts";
import { conditionFor } from "./patterns.ts";

const MAX_FIELDS = 8;
/** Each list multiplies the rows that the database must group. */
const MAX_LISTS = 2;
const MAX_GROUPS = 10_000;

export interface Counting {
  by: readonly string[];
  filter?: Filter | undefined;
  /** Counts a list as one value, and not under each of its items. */
  wholeLists?: boolean | undefined;
}

export interface Counts {
  /** The rows that pass the filter. With lists, the groups may add up to more. */
  total: number;
  /** Largest first. Rows with no value are counted under null. */
  groups: { values: Record<string, unknown>; count: number }[];
  /** Whether smaller groups were left out. */
  truncated: boolean;
}

/** A group's value as JSON text, and the join that gives a row for each item of a list. */
function grouping(field: Field, index: number, isUnnested: boolean): { key: SQL; join?: SQL } {
  const [column, item] = [sql.raw(`c${index}`), sql.raw(`item${index}`)];
  if (!field.isJson) return { key: sql`json_quote(${column})` };
  if (!isUnnested) return { key: sql`coalesce(${column}, 'null')` };
  const list = sql`iif(json_type(${column}) = 'array', ${column}, '[' || ${column} || ']')`;
  return {
    key: sql`coalesce(${list} -> ${item}.key, 'null')`,
    join: sql`left join json_each(${list}) as ${item}`,
  };
}

function shown({ type, isJson }: Field, json: string): unknown {
  const value: unknown = JSON.parse(json);
  if (isJson || typeof value !== "number") return value;
  if (type === "instant") return new Date(value).toISOString();
  return type === "boolean" ? value === 1 : value;
}

/** Counts a catalogue's rows by some fields. One trip, or two where the filter has patterns. */
export async function countBy(
  ctx: Context,
  catalogue: Catalogue,
  { by, filter = EVERYTHING, wholeLists = false }: Counting,
): Promise<Counts> {
  const fields = [...new Set(by)].map((name) => ({ name, ...fieldNamed(catalogue, name) }));
  const isUnnested = ({ type }: Field): boolean => !wholeLists && ["list", "any"].includes(type);
  if (fields.length > MAX_FIELDS || fields.filter(isUnnested).length > MAX_LISTS) {
    throw invalidField("by", `Count by at most ${MAX_FIELDS} fields, ${MAX_LISTS} of them lists.`);
  }
  const where = await conditionFor(ctx, catalogue, filter);
  const source = sql`from ${catalogue.table} where ${where}`;
  const groupings = fields.map((field, index) => grouping(field, index, isUnnested(field)));
  const columns = fields.map(({ value }, index) => sql`, ${value} as ${sql.raw(`c${index}`)}`);
  const keys = groupings.map(({ key }, index) => sql`${key} as ${sql.raw(`k${index}`)}`);
  const keyNames = sql.raw(fields.map((_, index) => `k${index}`).join());
  // `limit -1` keeps SQLite from working a field out again wherever it is mentioned.
  const grouped = sql`select count(distinct row_id) as size, ${sql.join(keys, sql`, `)}
    from (select ${rowidOf(catalogue)} as row_id ${sql.join(columns)} ${source} limit -1)
    ${sql.join(
      groupings.flatMap(({ join }) => join ?? []),
      sql` `,
    )}
    group by ${keyNames} order by size desc, ${keyNames} limit ${MAX_GROUPS + 1}`;

  const [[counted], groups = []] = await ctx.db.batch([
    rows<{ total: number }>(sql`select count(*) as total ${source}`),
    fields.length > 0 &&
      rows<{ size: number } & Record<string, string>>(requireFit(grouped, "statement")),
  ]);
  return {
    total: counted?.total ?? 0,
    groups: groups.slice(0, MAX_GROUPS).map((group) => ({
      values: Object.fromEntries(
        fields.map((field, index) => [field.name, shown(field, group[`k${index}`] ?? "null")]),
      ),
      count: group.size,
    })),
    truncated: groups.length > MAX_GROUPS,
  };
}
