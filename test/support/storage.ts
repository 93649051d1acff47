import { env, reset } from "./workerd.ts";

/** A late wake-up from the file before can reopen the database during a reset, and so save it. */
export async function emptyStorage() {
  const tables = "select count(*) as n from sqlite_master where name = 'd1_migrations'";
  do await reset();
  while (await env.DB.prepare(tables).first("n"));
}

/** Every table, with the statement that made it. */
export async function allTables() {
  const { results } = await env.DB.prepare(
    "select name, sql from sqlite_master where type = 'table'",
  ).all();
  return results.filter(({ name }) => !/^(_cf_|sqlite_|d1_)/.test(name));
}
