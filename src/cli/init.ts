import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure } from "./failure.ts";
import { MANIFEST_PATH, PACKAGE_ROOT } from "./installation.ts";
import { LOCAL_BUCKET } from "./local/state.ts";
import { readText } from "./text-file.ts";

const INSTALLED = "node_modules/hackdesk";

const SCRIPTS = {
  start: "hackdesk start",
  deploy: "hackdesk deploy",
  doctor: "hackdesk doctor",
  backup: "hackdesk backup",
  restore: "hackdesk restore",
};

const IGNORED = ["node_modules", ".hackdesk", ".wrangler", ".dev.vars", ".deploy.vars", "backups"];

const PREVIEW_BUCKET = `# Where a plain \`wrangler dev\` finds local mode's files.
preview_bucket_name = "${LOCAL_BUCKET}"`;

/** Resources are named after it, and a bucket's name allows the least. */
function workerName(given: string | undefined, root: string): string {
  const words = basename(root)
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ["hackdesk"];
  const name = given ?? words.join("-").slice(0, 50).replace(/-$/, "");
  if (/^[a-z0-9]([a-z0-9-]{0,48}[a-z0-9])?$/.test(name)) return name;
  throw new Failure("--name takes up to 50 lower-case letters, digits and inner hyphens.");
}

/** The package's own configuration, with paths that follow whichever version is installed. */
function wranglerToml(name: string): string {
  return readFileSync(join(PACKAGE_ROOT, "wrangler.toml"), "utf8")
    .replaceAll('= "hackdesk', `= "${name}`)
    .replace(/^bucket_name = .*\n/m, `$&${PREVIEW_BUCKET}\n`)
    .replace('"src/index.ts"', '"src/index.js"')
    .replace(/"(migrations|dist\/assets)"/g, `"${INSTALLED}/$1"`)
    .replace("in src/jobs/schedule.ts", "in Hackdesk: `hackdesk doctor` checks the list");
}

function packageJson(root: string, name: string): string {
  const own = JSON.parse(readFileSync(MANIFEST_PATH, "utf8"));
  let theirs: Record<string, object | undefined>;
  try {
    theirs = JSON.parse(readText(join(root, "package.json")) || "{}");
  } catch (error) {
    throw new Failure(`package.json cannot be read: ${(error as Error).message}`);
  }
  const merged = {
    name,
    private: true,
    type: "module",
    ...theirs,
    scripts: { ...SCRIPTS, ...theirs.scripts },
    dependencies: { hackdesk: `^${own.version}`, ...theirs.dependencies },
    allowScripts: { ...own.allowScripts, ...theirs.allowScripts },
  };
  return `${JSON.stringify(merged, null, 2)}\n`;
}

function gitignore(root: string): string {
  const theirs = readText(join(root, ".gitignore")).trimEnd();
  const missing = IGNORED.filter((line) => !theirs.split(/\r?\n/).includes(line));
  return `${[theirs, ...missing].filter(Boolean).join("\n")}\n`;
}

/** Writes a project that depends on the package. It overwrites nothing of the user's. */
export function init(root: string, givenName: string | undefined): void {
  const name = workerName(givenName, root);
  const created = {
    "wrangler.toml": wranglerToml(name),
    "src/index.js": 'export { default } from "hackdesk";\n',
  };
  const taken = Object.keys(created).find((file) => existsSync(join(root, file)));
  if (taken) throw new Failure(`${taken} exists already. Nothing was written.`);

  const amended = { "package.json": packageJson(root, name), ".gitignore": gitignore(root) };
  for (const [file, text] of Object.entries({ ...created, ...amended })) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
    console.log(`Wrote ${file}`);
  }
  const install = existsSync(join(root, INSTALLED)) ? "" : "`npm install`, then ";
  console.log(`\nRun ${install}\`npm start\` to try it, and \`npm run deploy\` to put it online.`);
}
