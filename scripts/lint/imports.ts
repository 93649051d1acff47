// Fails if an import points up a tier, or if folders import each other. Only values count: esbuild
// drops imports of types, and any folder may query another's `tables.ts`.
import { globSync, readFileSync } from "node:fs";
import { dirname } from "node:path/posix";
import { build } from "esbuild";

/** Lowest first. Everything else under `src/` is an entrance or a client, and stands above them. */
const TIERS = [
  "src/shared/",
  "src/platform/",
  "src/services/",
  "src/core/kernel/",
  "src/core/model/",
  "src/core/features/",
  "src/core/manifests.ts",
  "src/core/workflows/",
  "src/core/for-compat/",
];

/** The subfolders of each of these only sort the files of one module. */
const ONE_WHOLE = /^src\/(services|sdk|cli|compat\/[\w-]+)(?=\/)/;

interface Import {
  from: string;
  to: string;
}

async function readImports(): Promise<Import[]> {
  const { metafile } = await build({
    entryPoints: globSync("src/**/*.{ts,tsx}").filter((file) => !file.endsWith(".d.ts")),
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
    external: ["*.css"],
    outdir: "unused",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  return Object.entries(metafile.inputs).flatMap(([from, { imports }]) =>
    imports
      .filter(({ path }) => path.startsWith("src/") && !path.endsWith("/tables.ts"))
      .map(({ path }) => ({ from, to: path })),
  );
}

function tierOf(file: string): number {
  const tier = TIERS.findIndex((prefix) => file.startsWith(prefix));
  return tier === -1 ? TIERS.length : tier;
}

const folderOf = (file: string): string => ONE_WHOLE.exec(file)?.[0] ?? dirname(file);

const describe = ({ from, to }: Import): string => `${from} imports ${to}`;

/** The shortest chain of imports that leads from a folder back to it. */
function cycleThrough(start: string, leaving: Map<string, Import[]>): Import[] | undefined {
  const chains = new Map<string, Import[]>([[start, []]]);
  for (const [folder, chain] of chains) {
    for (const next of leaving.get(folder) ?? []) {
      const reached = folderOf(next.to);
      if (reached === start) return [...chain, next];
      if (!chains.has(reached)) chains.set(reached, [...chain, next]);
    }
  }
  return undefined;
}

function findCycles(imports: readonly Import[]): string[] {
  const crossing = imports.filter(({ from, to }) => folderOf(from) !== folderOf(to));
  const leaving = Map.groupBy(crossing, ({ from }) => folderOf(from));
  const cycles = [...leaving.keys()].flatMap(
    (folder) => cycleThrough(folder, leaving)?.map(describe).sort().join("\n  ") ?? [],
  );
  return [...new Set(cycles)].map((cycle) => `Folders import each other:\n  ${cycle}`);
}

/** Read as text, because here types and tables count too. */
function importsTravel(file: string): boolean {
  const mayImport =
    file === "src/core/manifests.ts" || file.startsWith("src/core/features/travel/");
  return !mayImport && /"\.[^"]*\/travel\//.test(readFileSync(file, "utf8"));
}

const coreFiles = globSync("src/core/**/*.ts");
const imports = await readImports();
const pointsUp = ({ from, to }: Import): boolean => tierOf(to) > tierOf(from);
const faults = [
  ...imports.filter(pointsUp).map((each) => `${describe(each)}, which is in a higher tier`),
  ...findCycles(imports.filter((each) => !pointsUp(each))),
  ...coreFiles
    .filter((file) => tierOf(file) === TIERS.length)
    .map((file) => `${file} is in no tier`),
  ...coreFiles
    .filter(importsTravel)
    .map((file) => `${file} imports travel, which must stay removable`),
];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
