import { createHash, randomUUID } from "node:crypto";
import { DatabaseSync } from "node:sqlite";
import { pageOf, refusal, success } from "./replies.ts";

const meta = { duration: 0, rows_read: 0, rows_written: 0, size_after: 0 };

export function newDatabase(account, fields) {
  const database = { ...fields, uuid: randomUUID() };
  Object.defineProperty(database, "sqlite", { value: new DatabaseSync(":memory:") });
  account.databases.push(database);
  return database;
}

/** SQLite itself says where each statement ends. */
function runEach(sqlite, sql) {
  const results = [];
  for (let rest = sql; rest.replace(/--.*/g, "").trim(); ) {
    const statement = sqlite.prepare(rest);
    results.push(statement.all());
    rest = rest.slice(statement.sourceSQL.length);
  }
  return results;
}

function runWhole({ sqlite }, pieces) {
  sqlite.exec("begin");
  try {
    const results = pieces.flatMap((sql) => runEach(sqlite, sql));
    sqlite.exec("commit");
    return results.map((rows) => ({ success: true, results: rows, meta }));
  } catch (error) {
    sqlite.exec("rollback");
    throw error;
  }
}

export function databaseRoutes(app, account) {
  const named = ({ req }) =>
    account.databases.find(({ name, uuid }) => [name, uuid].includes(req.param("database")));
  const files = new Map();

  app.get("/d1/database", (call) => pageOf(call, account.databases));
  app.post("/d1/database", async ({ req }) => {
    const fields = await req.json();
    if (account.databases.some(({ name }) => name === fields.name)) {
      return refusal(400, 7502, "A database with that name already exists");
    }
    return success(newDatabase(account, fields));
  });
  app.use("/d1/database/:database/*", (call, next) =>
    named(call) ? next() : refusal(404, 7404, "The database could not be found"),
  );
  app.get("/d1/database/:database", (call) => success(named(call)));

  app.post("/d1/database/:database/query", async (call) => {
    const { sql } = await call.req.json();
    const pieces = account.cutsTriggers ? sql.split(/;$/m) : [sql];
    try {
      return success(runWhole(named(call), pieces));
    } catch (error) {
      return refusal(400, 7500, `${error.message}: SQLITE_ERROR`);
    }
  });

  app.put("/uploads/:filename", async ({ req }) => {
    const text = await req.text();
    files.set(req.param("filename"), text);
    return new Response(null, { headers: { etag: createHash("md5").update(text).digest("hex") } });
  });
  app.post("/d1/database/:database/import", async (call) => {
    const { action, etag, filename } = await call.req.json();
    if (action === "init") {
      const upload_url = new URL(`../../../uploads/${etag}`, call.req.url).href;
      return success({ success: true, upload_url, filename: etag });
    }
    const { length } = runWhole(named(call), [files.get(filename)]);
    const result = { num_queries: length, final_bookmark: "1", meta };
    return success({ success: true, status: "complete", messages: [], result });
  });
}
