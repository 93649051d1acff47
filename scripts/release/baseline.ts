import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { describeApi } from "../../src/api/framework/openapi.ts";
import { ROUTE_GROUPS } from "../../src/api/routes.ts";
import { Failure } from "../../src/cli/failure.ts";
import type { OpenApiDocument } from "../api/operations-source.ts";
import { openApiBreaks } from "./openapi-breaks.ts";
import { promiseBreaks } from "./promise-breaks.ts";
import { currentPromises } from "./promises.ts";

export const RELEASED = "released";
export const DATABASES = `${RELEASED}/databases`;
const OPENAPI = `${RELEASED}/openapi.json`;
const PROMISES = `${RELEASED}/promises.json`;

function readReleased<Content>(path: string): Content {
  if (!existsSync(path)) throw new Failure(`${path} is missing. Restore it from git.`);
  return JSON.parse(readFileSync(path, "utf8"));
}

/** Taken from the routes, so that a stale `openapi.json` hides nothing. */
const currentDocument = (): OpenApiDocument =>
  JSON.parse(JSON.stringify(describeApi(ROUTE_GROUPS)));

export function checkAgainstBaseline(): void {
  const breaks = [
    ...openApiBreaks(readReleased(OPENAPI), currentDocument()),
    ...promiseBreaks(readReleased(PROMISES), currentPromises(DATABASES)),
  ];
  if (breaks.length > 0) {
    const heading = "This breaks what has been released (see docs/releasing.md):";
    throw new Failure([heading, ...breaks].join("\n  - "));
  }
}

export function writeBaseline(): void {
  mkdirSync(RELEASED, { recursive: true });
  const contents = { [OPENAPI]: currentDocument(), [PROMISES]: currentPromises(DATABASES) };
  for (const [path, content] of Object.entries(contents)) {
    writeFileSync(path, `${JSON.stringify(content, null, 1)}\n`);
    console.log(`Wrote ${path}`);
  }
}
