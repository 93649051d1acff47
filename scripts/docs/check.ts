// Fails if the manual links to or names something that does not exist, or leaves out a setting or a budget.

import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROUTES } from "../../src/api/routes.ts";
import { settingNames } from "../../src/cli/settings-check.ts";
import { COMPATIBLE_APIS } from "../../src/compat/index.ts";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { DEFAULT_EVENT_SETTINGS } from "../../src/core/workflows/events/settings.ts";

const read = (path: string): string => readFileSync(path, "utf8");

const matches = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([whole, group]) => group ?? whole);

const withoutBlocks = (markdown: string): string => markdown.replace(/^```.*?^```/gms, "");

/** Not in the code: a pattern, a user's file, wrangler's variables, Slack's scopes. */
const ELSEWHERE = /^(area:verb|src\/index\.js|CLOUDFLARE_\w+|\w+:history|(mp)?im:write)$/;

const SETTINGS = [
  ...settingNames({ OIDC_PROVIDERS: "name" }),
  ...Object.keys(DEFAULT_EVENT_SETTINGS),
];

const CODE = globSync(["{src,scripts,bench,test,examples}/**/*.{ts,tsx}", "*.{toml,ts}"])
  .map(read)
  .join("\n");

const WORDS = new Set([...SETTINGS, ...matches(CODE, /\w+/g), ...matches(CODE, /\w+:[\w-]+/g)]);

const SCRIPTS = Object.keys(JSON.parse(read("package.json")).scripts);

const OPERATIONS = matches(read("openapi.json"), /"operationId": "(\w+)"/g);

const SERVED = [...ROUTES, ...COMPATIBLE_APIS.flatMap(({ routes }) => [...routes])];

function anchorsOf(page: string): string[] {
  return matches(withoutBlocks(read(page)), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(page: string, link: string): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

/** A page gives a path from some prefix on, and may fill in its parameters. */
function isServed(request: string): boolean {
  const [method, path = ""] = request.split(" ");
  const given = path.split("/").slice(1).reverse();
  return SERVED.some((route) => {
    const parts = route.path.split("/").reverse();
    const isExact = (part: string, at: number): boolean => part === parts[at];
    const fits = (part: string, at: number): boolean =>
      isExact(part, at) || /^[{:]/.test(parts[at] ?? "");
    const isNamed = given.some(isExact) || given.every((part) => part.startsWith("{"));
    return route.method.toUpperCase() === method && isNamed && given.every(fits);
  });
}

function unknownIn(page: string): string[] {
  const text = read(page);
  const prose = withoutBlocks(text);
  // A compatible API's page also names what the original has and Hackdesk lacks.
  const names = page.includes("compat") ? [] : matches(prose, /`(\w*(?:[a-z][A-Z]|_|:\b)[\w-]*)`/g);
  return [
    ...matches(prose, /\]\((?!https?:)(.*?)\)/g).filter((link) => !leadsSomewhere(page, link)),
    ...matches(text, /(?<![\w/.])(?:src|scripts|test|bench|examples)\/[\w./-]*\w/g).filter(
      (path) => !existsSync(path),
    ),
    ...matches(text, /\b(?:GET|POST|PUT|PATCH|DELETE) …?\/[\w./{}-]+/g).filter(
      (request) => !isServed(request) && !request.includes(" /dev/"),
    ),
    ...matches(text, /npm run ([\w:]+)/g).filter((script) => !SCRIPTS.includes(script)),
    ...matches(text, /\bapi\.(\w+)\(/g).filter((id) => !OPERATIONS.includes(id)),
    ...names.filter((name) => !WORDS.has(name)),
  ].filter((name) => !ELSEWHERE.test(name));
}

const listed = read("docs/settings.md");
const faults = [
  ...globSync(["README.md", "docs/**/*.md"]).flatMap((page) =>
    [...new Set(unknownIn(page))].map((name) => `${page}: ${name} does not exist`),
  ),
  ...SETTINGS.filter((name) => !listed.includes(`\`${name}\``)).map(
    (name) => `docs/settings.md: ${name} is missing`,
  ),
  ...Object.keys(LIMITS)
    .filter((name) => !read("docs/budgets.md").includes(`\`${name}\``))
    .map((name) => `docs/budgets.md: ${name} is missing`),
];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
