import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Failure } from "../../src/cli/failure.ts";

/** One line for each row, so that the file can be read and searched. */
function asText(fixture: { tables: Record<string, object[]> }): string {
  const { tables, ...heading } = fixture;
  const listed = Object.entries(tables).map(
    ([name, rows]) =>
      `  "${name}": [\n${rows.map((row) => `   ${JSON.stringify(row)}`).join(",\n")}\n  ]`,
  );
  const opening = JSON.stringify(heading, null, 1).replace(/\n}$/, "");
  return `${opening},\n "tables": {\n${listed.join(",\n")}\n }\n}\n`;
}

/** Runs the upgrade tests, and keeps the database that one of them fills through the routes. */
export async function writeDatabaseFixture(path: string): Promise<void> {
  const { startVitest } = await import("vitest/node");
  const vitest = await startVitest("test", ["test/release/upgrade.test.ts"], { watch: false });
  const files = vitest.state.getTestModules();
  await vitest.close();
  const [fixture] = files
    .flatMap((file) => [...file.children.allTests()])
    .flatMap((test) => Reflect.get(test.meta(), "fixture") ?? []);
  if (!fixture || !files.every((file) => file.ok())) {
    throw new Failure("The upgrade tests failed. Nothing was written.");
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, asText(fixture));
  console.log(`Wrote ${path}`);
}
