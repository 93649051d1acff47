import { type SQL, sql } from "drizzle-orm";
import { toQuery } from "../../../platform/dialect.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { searchedWords } from "../../../shared/matching.ts";
import { invalidField } from "../refusals.ts";
import { type Catalogue, fieldNamed } from "./catalogue.ts";
import { type Filter, requireFewTerms, type Term, type TextSearch } from "./filter.ts";
import { conjunction, disjunction, Frame, negation, TRUE } from "./frame.ts";
import { filterRefusals } from "./refusals.ts";
import { asStored, termSql } from "./terms.ts";
import { holdsWordsSql } from "./text.ts";

/** What each may use of a statement's 100,000 bytes and 100 parameters. */
const ROOM = {
  condition: { bytes: 70_000, parameters: 60 },
  statement: { bytes: 95_000, parameters: 90 },
} as const;

/** For each term that SQL cannot decide, the rowids of the rows that pass it. */
export type Verdicts = ReadonlyMap<Term, readonly number[]>;

interface Compilation {
  catalogue: Catalogue;
  frame: Frame;
  verdicts: Verdicts;
}

export function rowidOf({ table }: Catalogue): SQL<number> {
  return sql`${table}.rowid`;
}

function textSql({ catalogue, frame }: Compilation, search: TextSearch): SQL {
  const names = search.fields ?? catalogue.textFields;
  const fields = names.map((name) => {
    const { folded, wording } = fieldNamed(catalogue, name);
    if (!folded) throw invalidField(name, "A text search cannot look here. Use contains.");
    return { name, folded, wording };
  });
  const words = searchedWords(search.text);
  return words.length > 0 ? holdsWordsSql(frame, fields, words) : TRUE;
}

function leafSql(compilation: Compilation, leaf: Term | TextSearch): SQL | undefined {
  if ("text" in leaf) return textSql(compilation, leaf);
  const { catalogue, frame, verdicts } = compilation;
  const passed = verdicts.get(leaf);
  if (!passed) return termSql(frame, fieldNamed(catalogue, leaf.field), leaf);
  const rowid = frame.column("rowid", () => rowidOf(catalogue));
  return sql`(${inList(rowid, passed)})`;
}

/** Negation is pushed down to the leaves, so that an undecided one can always be taken as true. */
function treeSql(compilation: Compilation, filter: Filter, isNegated: boolean): SQL {
  if ("not" in filter) return treeSql(compilation, filter.not, !isNegated);
  if ("and" in filter || "or" in filter) {
    const branches = "and" in filter ? filter.and : filter.or;
    const parts = branches.map((branch) => treeSql(compilation, branch, isNegated));
    return "and" in filter === isNegated ? disjunction(parts) : conjunction(parts);
  }
  const leaf = leafSql(compilation, filter);
  if (!leaf) return TRUE;
  return isNegated ? negation(leaf) : leaf;
}

/** SQLite cannot see into a frame, so an equality that an index can answer is repeated outside it. */
function seekSql(catalogue: Catalogue, filter: Filter): SQL | undefined {
  if ("and" in filter) return filter.and.map((each) => seekSql(catalogue, each)).find(Boolean);
  if (!("field" in filter) || (filter.op !== "eq" && filter.op !== "in")) return undefined;
  const field = fieldNamed(catalogue, filter.field);
  const values = [filter.value].flat().map((value) => asStored(filter.field, field, value));
  return values.every((value) => typeof value === "string") ? field.seek?.(values) : undefined;
}

export function requireFit(part: SQL, use: keyof typeof ROOM): SQL {
  const query = toQuery(part);
  const { bytes, parameters } = ROOM[use];
  if (query.sql.length <= bytes && query.params.length <= parameters) return part;
  throw filterRefusals.filter_too_large({
    message: "This filter is too large for one query. Use fewer terms or fewer fields.",
  });
}

/**
 * The condition for the catalogue's rows that pass the filter. Where a pattern has no verdict yet
 * it lets through too many: call `conditionFor`, which settles them.
 */
export function compile(catalogue: Catalogue, filter: Filter, verdicts: Verdicts): SQL {
  requireFewTerms(filter);
  const frame = new Frame();
  const tree = treeSql({ catalogue, frame, verdicts }, filter, false);
  if (tree === TRUE) return catalogue.scope;
  const condition = allOf(catalogue.scope, seekSql(catalogue, filter), frame.around(tree));
  return requireFit(condition, "condition");
}
