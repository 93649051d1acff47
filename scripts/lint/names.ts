// Fails if a folder of routes or pages is not named after a folder of the core, so that a
// capability has one name everywhere.
import { globSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";

/** Folders that serve many capabilities. */
const SHARED = ["src/api/framework", "src/api/shared", "src/console/pages/shared"];

const foldersAt = (pattern: string): string[] =>
  globSync(pattern, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => relative(".", join(entry.parentPath, entry.name)).replaceAll(sep, "/"));

const coreNames = foldersAt("src/core/{kernel,model,features,workflows}/*").map((folder) =>
  basename(folder),
);

const misnamed = foldersAt("src/{api,console/pages}/*").filter(
  (folder) => !SHARED.includes(folder) && !coreNames.includes(basename(folder)),
);
for (const folder of misnamed) console.error(`${folder} is not named after a folder of the core`);
if (misnamed.length > 0) process.exitCode = 1;
