// Records in `released/` what this version promises. With --check it only holds the code to that.
import { existsSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Failure, reportFailure } from "../../src/cli/failure.ts";
import { checkAgainstBaseline, DATABASES, RELEASED, writeBaseline } from "./baseline.ts";
import { writeDatabaseFixture } from "./database-fixture.ts";

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { check: { type: "boolean" } } });
  if (values.check || existsSync(RELEASED)) checkAgainstBaseline();
  if (values.check) return console.log("Nothing that has been released is broken.");

  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const fixture = `${DATABASES}/${version}.json`;
  if (existsSync(fixture)) {
    throw new Failure(`${version} has been released. Raise the version in package.json first.`);
  }
  await writeDatabaseFixture(fixture);
  writeBaseline();
}

await main().catch(reportFailure);
