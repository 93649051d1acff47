import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { inPieces } from "../pieces.ts";

/** D1 allows a result 100 columns. */
const COLUMNS_PER_TABLE = 90;

/**
 * Lets a condition of any size fit one D1 statement, which takes 100 parameters and 100,000 bytes.
 * The caller's values travel as one JSON parameter, and each expression is written and worked out
 * once, under a short name, however many terms use it.
 */
export class Frame {
  readonly #values: unknown[] = [];
  readonly #names = new Map<string, SQL>();
  readonly #columns: SQL[] = [];
  readonly #derived: SQL[] = [];

  /** A value as SQL. A list comes as JSON text. SQLite reads it once per statement. */
  value(value: unknown): SQL {
    return sql.raw(`(select v->>${this.#values.push(value) - 1} from args)`);
  }

  #named(into: SQL[], key: string, expression: () => SQLWrapper): SQL {
    let name = this.#names.get(key);
    if (!name) {
      name = sql.raw(`f${this.#names.size}`);
      this.#names.set(key, name);
      into.push(sql`${expression()} as ${name}`);
    }
    return name;
  }

  /** The short name of the expression that `key` stands for. */
  column(key: string, expression: () => SQLWrapper): SQL {
    return this.#named(this.#columns, key, expression);
  }

  /** `column`, for an expression that uses columns. */
  derived(key: string, expression: () => SQLWrapper): SQL {
    return this.#named(this.#derived, `derived ${key}`, expression);
  }

  /** `body`, with the values and columns that it asked for in scope. */
  around(body: SQL): SQL {
    const inner = this.#derived.length > 0 ? sql`(select ${body} ${from(this.#derived)})` : body;
    const values = JSON.stringify(this.#values);
    return sql`(with args(v) as (select ${values}) select ${inner} ${from(this.#columns)})`;
  }
}

function from(columns: readonly SQL[]): SQL {
  const tables = inPieces(columns, COLUMNS_PER_TABLE).map(
    (some) => sql`(select ${sql.join(some, sql`, `)})`,
  );
  return tables.length > 0 ? sql`from ${sql.join(tables, sql`, `)}` : sql``;
}

export const TRUE = sql`1`;
export const FALSE = sql`0`;

// A chain of `and`s is as deep as it is long, and D1 allows a depth of 100. A `case` is flat.
function firstThatIs(decisive: SQL, otherwise: SQL, parts: readonly SQL[]): SQL {
  if (parts.length <= 1) return parts[0] ?? otherwise;
  const arms = parts.map((part) => sql`when ${part} then ${decisive}`);
  return sql`case ${decisive} ${sql.join(arms, sql` `)} else ${otherwise} end`;
}

/** `and` over conditions that are 0 or 1, never null. */
export const conjunction = (parts: readonly SQL[]): SQL => firstThatIs(FALSE, TRUE, parts);

/** `or` over conditions that are 0 or 1, never null. */
export const disjunction = (parts: readonly SQL[]): SQL => firstThatIs(TRUE, FALSE, parts);

export const negation = (part: SQL): SQL => sql`(not ${part})`;

/** The texts, one a line. Halving keeps the expression shallow. */
export function joinedLines(texts: readonly SQLWrapper[]): SQL {
  if (texts.length <= 1) return sql`coalesce(${texts[0] ?? null}, '')`;
  const half = texts.length >> 1;
  return sql`(${joinedLines(texts.slice(0, half))}||char(10)||${joinedLines(texts.slice(half))})`;
}
