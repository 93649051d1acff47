import { type Column, type GetColumnData, QueryPromise, type SQL, sql } from "drizzle-orm";
import type { Rows } from "./batch.ts";
import type { Database } from "./database.ts";
import { type Decoder, decoderOf } from "./decode-rows.ts";
import { toQuery } from "./dialect.ts";

type Fields = Record<string, Column | SQL>;

export type RowOf<Chosen extends Fields> = {
  [Key in keyof Chosen]: Chosen[Key] extends SQL<infer Value>
    ? Value
    : Chosen[Key] extends Column
      ? GetColumnData<Chosen[Key]>
      : never;
};

type Decoders = readonly (readonly [key: string, decoder: Decoder])[];

function decodersOf(fields: Fields): Decoders {
  return Object.entries(fields).map(([key, field]) => [key, decoderOf(field)]);
}

/** Await it, or put it in a batch. */
export class Selected<Row> extends QueryPromise<Row[]> implements Rows<Row> {
  readonly step = "rows";
  readonly query: SQL<Row>;
  readonly #db: Database;
  readonly #decoders: Decoders;

  constructor(db: Database, query: SQL<Row>, decoders: Decoders) {
    super();
    this.query = query;
    this.#db = db;
    this.#decoders = decoders;
  }

  decode(row: Record<string, unknown>): void {
    for (const [key, decoder] of this.#decoders) {
      if (row[key] !== null) row[key] = decoder.mapFromDriverValue(row[key]);
    }
  }

  async execute(): Promise<Row[]> {
    const [found] = await this.#db.batch([this as Rows<Row>]);
    return found;
  }
}

const listOf = (fields: Fields): SQL[] =>
  Object.entries(fields).map(([key, field]) => sql`${field} as ${sql.identifier(key)}`);

/** `source` starts at `from`. `varying` are further fields, which may hold a request's values. */
export type Selection<Row> = <Varying extends Fields = Record<never, never>>(
  db: Database,
  source: SQL,
  varying?: Varying,
) => Selected<Row & RowOf<Varying>>;

/**
 * `db.select(fields)` for the busiest reads. drizzle works a wide list of fields out anew for each
 * query, which costs more than D1 takes to answer it. This does it once.
 */
export function selection<Chosen extends Fields>(fields: Chosen): Selection<RowOf<Chosen>> {
  const comma = sql`, `;
  const fixed = sql.raw(toQuery(sql.join(listOf(fields), comma).inlineParams()).sql);
  const decoders = decodersOf(fields);
  return (db, source, varying) => {
    const list = varying ? sql.join([fixed, ...listOf(varying)], comma) : fixed;
    const all = varying ? [...decoders, ...decodersOf(varying)] : decoders;
    return new Selected(db, sql`select ${list} ${source}`, all);
  };
}
