// Writes what is derived from the server. With --check it only says whether the files are current.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describeApi } from "../../src/api/framework/openapi.ts";
import { ROUTE_GROUPS } from "../../src/api/routes.ts";
import { PROBLEMS, refusalFor } from "../../src/core/features/door/problems.ts";
import { type OpenApiDocument, operationsSource } from "./operations-source.ts";

function formatted(path: string, source: string): string {
  const biome = "node_modules/@biomejs/biome/bin/biome";
  const command = [biome, "format", `--stdin-file-path=${path}`];
  return execFileSync(process.execPath, command, {
    input: source,
    encoding: "utf8",
    maxBuffer: 50_000_000,
  });
}

/** A scanner that is offline refuses people in the server's words. */
function doorReasonsSource(): string {
  const reasons = PROBLEMS.map((problem) => [problem, refusalFor(problem).message]);
  return `// Written by \`npm run generate\` from core/features/door/problems.ts.
export const REASONS = ${JSON.stringify(Object.fromEntries(reasons))};`;
}

const document = describeApi(ROUTE_GROUPS) as OpenApiDocument;
const sources = {
  "openapi.json": JSON.stringify(document),
  "src/sdk/operations.generated.ts": operationsSource(document),
  "src/console/pages/door/reasons.generated.ts": doorReasonsSource(),
};

for (const [path, source] of Object.entries(sources)) {
  const content = formatted(path, source);
  if (existsSync(path) && readFileSync(path, "utf8") === content) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is out of date. Run \`npm run generate\`.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, content);
  }
}
