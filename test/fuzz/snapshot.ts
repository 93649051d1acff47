import { vi } from "vitest";
import { jobsSettled } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { IS_LONG } from "./run.ts";

const WRITE = /\b(?:insert(?: or \w+)? into|update|delete from) "?(\w+)/g;

/** Copies every table, and remembers which ones there are. */
export async function saveDatabase() {
  await jobsSettled();
  const { results } = await env.DB.prepare(
    "select name from sqlite_master where type = 'table' and name not glob '_cf_*' and name not glob 'sqlite_*'",
  ).all();
  const tables = results.map(({ name }) => name);
  await env.DB.prepare(
    tables.map((name) => `create table saved_${name} as select * from ${name}`).join(";"),
  ).run();
  return tables;
}

/** Gives a function that puts the saved state back, so that no request depends on an earlier one. */
export function watchWrites(tables) {
  const { mock } = vi.spyOn(env.DB, "prepare");
  vi.spyOn(env.FILES, "delete").mockResolvedValue();
  // Jobs take several times as long as the requests that cause them, so the quick form drops them.
  if (!IS_LONG) vi.spyOn(env.JOBS, "send").mockResolvedValue();
  const written = () =>
    new Set(mock.calls.flatMap(([query]) => [...query.matchAll(WRITE)].map(([, name]) => name)));

  return async () => {
    if (IS_LONG && written().has("jobs")) await jobsSettled();
    const names = written();
    // Triggers on registrations count seats in events, so those are put back last.
    if (names.delete("events") || names.has("registrations")) names.add("events");
    const statements = [...names]
      .filter((name) => tables.includes(name))
      .flatMap((name) => [
        `delete from ${name}`,
        `insert into ${name} select * from saved_${name}`,
      ]);
    if (statements.length > 0) {
      await env.DB.prepare(["pragma defer_foreign_keys = on", ...statements].join(";")).run();
    }
    env.DB.prepare.mockClear();
  };
}
