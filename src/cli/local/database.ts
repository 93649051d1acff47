import { globSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

/** The SQLite file behind the local D1, for reading. It is safe while local mode runs. */
export function openLocalDatabase(storage: string): DatabaseSync | undefined {
  const file = globSync("v3/d1/*/*.sqlite", { cwd: storage }).find((path) =>
    /[0-9a-f]{64}\.sqlite$/.test(path),
  );
  return file ? new DatabaseSync(join(storage, file), { readOnly: true }) : undefined;
}
