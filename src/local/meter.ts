import { withDistinctColumns } from "../platform/batch.ts";

export interface Usage {
  trips: number;
  read: number;
  written: number;
}

/** A D1 binding that adds what each call cost to `usage`. It has the methods that drizzle uses. */
export function metered(database: D1Database, usage: Usage): D1Database {
  async function trip(statements: D1PreparedStatement[]): Promise<D1Result<object>[]> {
    usage.trips += 1;
    const replies = await database.batch<object>(statements);
    for (const { meta } of replies) {
      usage.read += meta.rows_read;
      usage.written += meta.rows_written;
    }
    return replies;
  }

  class Statement {
    readonly query: string;
    readonly params: unknown[];

    constructor(query: string, params: unknown[] = []) {
      this.query = query;
      this.params = params;
    }

    bind(...params: unknown[]): Statement {
      return new Statement(this.query, params);
    }

    unmetered(query = this.query): D1PreparedStatement {
      return database.prepare(query).bind(...this.params);
    }

    async all(): Promise<D1Result | undefined> {
      return (await trip([this.unmetered()]))[0];
    }

    run(): Promise<D1Result | undefined> {
      return this.all();
    }

    // D1's own `raw` throws away the figures.
    async raw(): Promise<unknown[][]> {
      const replies = await trip([this.unmetered(withDistinctColumns(this.query))]);
      return replies.flatMap(({ results }) => results.map((row) => Object.values(row)));
    }
  }

  return {
    prepare: (query: string) => new Statement(query),
    batch: (statements: Statement[]) => trip(statements.map((statement) => statement.unmetered())),
  } as unknown as D1Database;
}
