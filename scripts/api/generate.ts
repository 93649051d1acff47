// Writes what is derived from the routes. With --check it only says whether the files are current.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describeApi } from "../../src/api/framework/openapi.ts";
import { ROUTE_GROUPS } from "../../src/api/routes.ts";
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

const document = describeApi(ROUTE_GROUPS) as OpenApiDocument;
const sources = {
  "openapi.json": JSON.stringify(document),
  "src/sdk/operations.generated.ts": operationsSource(document),
};

for (const [path, source] of Object.entries(sources)) {
  const content = formatted(path, source);
  if (existsSync(path) && readFileSync(path, "utf8") === content) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} does not match the routes. Run \`npm run generate\`.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, content);
  }
}
