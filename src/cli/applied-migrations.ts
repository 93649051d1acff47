/** Runs a query on the local or the deployed database. */
export type Ask = (sql: string) => Promise<Record<string, unknown>[]>;

export async function appliedMigrations(ask: Ask): Promise<string[]> {
  const [table] = await ask("select 1 from sqlite_master where name = 'd1_migrations'");
  const rows = table ? await ask("select name from d1_migrations") : [];
  return rows.map(({ name }) => String(name));
}
