import { breach, enforce, LIMITS } from "./breaches.ts";

const TOO_BIG = "string or blob too big: SQLITE_TOOBIG";

/** Only the database sees a whole row, so triggers measure it. This is the SQL that makes them. */
export async function rowSizeTriggers(database) {
  const { results: tables } = await database
    .prepare(`select name from sqlite_master where type = 'table' and name not glob '_cf_*'
      and name not glob 'sqlite_*'`)
    .all();
  const columns = await database.batch(
    tables.map(({ name }) => database.prepare(`pragma table_info("${name}")`)),
  );
  const triggers = tables.flatMap(({ name }, index) => {
    const size = columns[index].results
      .map((column) => `ifnull(octet_length(new."${column.name}"), 0)`)
      .join(" + ");
    return ["insert", "update"].map(
      (change) => `create trigger "size of ${name} on ${change}" after ${change} on "${name}"
        when ${size} > ${LIMITS.rowBytes} begin select raise(abort, '${TOO_BIG}'); end`,
    );
  });
  return triggers.join(";");
}

const TOKEN = /'[^']*'|"[^"]*"|\w*\(|[),]/g;
const NOT_A_FUNCTION = /^(in|values|as|exists)?\($/i;

function mostArguments(query) {
  const open = [];
  let most = 0;
  for (const [token] of query.matchAll(TOKEN)) {
    if (token.endsWith("(")) open.push(NOT_A_FUNCTION.test(token) ? Number.NEGATIVE_INFINITY : 1);
    else if (token === ")") most = Math.max(most, open.pop() ?? 0);
    else if (token === "," && open.length > 0) open[open.length - 1]++;
  }
  return most;
}

function bytesOf(value) {
  if (typeof value === "string") return Buffer.byteLength(value);
  return value?.byteLength ?? value?.length ?? 8;
}

function checkResult(rows, query) {
  let total = 0;
  for (const row of rows ?? []) {
    for (const key in row) {
      const bytes = bytesOf(row[key]);
      enforce("rowBytes", bytes, query);
      total += bytes;
    }
  }
  enforce("resultBytes", total, query);
}

/** One invocation's D1. Each statement of a batch counts, since one for all is not confirmed. */
export function limitedDatabase(database) {
  let queries = 0;

  async function attempt(statements, run) {
    for (const { query, params } of statements) {
      enforce("queriesPerInvocation", ++queries, query);
      enforce("functionArguments", mostArguments(query), query);
      for (const param of params) enforce("rowBytes", bytesOf(param), query);
    }
    try {
      return await run();
    } catch (error) {
      if (!String(error).includes(TOO_BIG)) throw error;
      throw breach(`rowBytes: ${error.message} in ${statements.at(-1).query.slice(0, 200)}`);
    }
  }

  function statement(inner, query, params = []) {
    const alone =
      (method, rowsOf) =>
      async (...options) => {
        const reply = await attempt([{ query, params }], () => inner[method](...options));
        checkResult(rowsOf(reply), query);
        return reply;
      };
    return {
      ...{ inner, query, params },
      bind: (...values) => statement(inner.bind(...values), query, values),
      all: alone("all", ({ results }) => results),
      run: alone("run", ({ results }) => results),
      raw: alone("raw", (rows) => rows),
    };
  }

  return {
    prepare: (query) => statement(database.prepare(query), query),
    async batch(statements) {
      const replies = await attempt(statements, () =>
        database.batch(statements.map(({ inner }) => inner)),
      );
      for (const [index, { query }] of statements.entries()) {
        checkResult(replies[index].results, query);
      }
      return replies;
    },
  };
}
