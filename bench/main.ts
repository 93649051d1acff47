// `npm run bench [-- PART...]`. docs/performance.md has the method and the current figures.
import { availableParallelism, cpus, loadavg } from "node:os";
import { largestImport } from "./bulk/import.ts";
import { lists } from "./bulk/lists.ts";
import { memory } from "./bulk/memory.ts";
import { resumeBook } from "./bulk/resume-book.ts";
import { scale } from "./bulk/scale.ts";
import { cost } from "./cost/cost.ts";
import { rates } from "./rates/rates.ts";
import { size } from "./size.ts";
import { isMiss, type Part, tableOf } from "./support/figures.ts";
import { venue } from "./venue.ts";

const PARTS: Record<string, Part> = {
  size,
  rates,
  cost,
  venue,
  lists,
  scale,
  import: largestImport,
  memory,
  "resume-book": resumeBook,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, load ${loadavg()[0]}`);
for (const [name, measure] of Object.entries(PARTS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  console.log(`\n# ${name}`);
  const figures = await measure();
  console.log(tableOf(figures));
  if (figures.some(isMiss)) process.exitCode = 1;
}
