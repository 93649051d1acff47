import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { askWrangler } from "../../src/cli/wrangler.ts";
import { madeOnce, project, scratchFolder } from "./workspace.ts";

/** What a deploy uploads. */
export const DEPLOYED_WORKER = "src/index.ts";

/** The same, with the mailbox and the `X-D1-Usage` meter. */
export const LOCAL_WORKER = "src/local/index.ts";

/** Has wrangler bundle an entry point as it would for a deploy, and gives the script's path. */
export const buildWorker = madeOnce(async (entry: string): Promise<string> => {
  const folder = scratchFolder("build");
  const { name, compatibility_date, compatibility_flags, keep_names } = project.config;
  const main = join(project.root, entry);
  const config = { name, main, compatibility_date, compatibility_flags, keep_names };
  writeFileSync(join(folder, "wrangler.json"), JSON.stringify(config));
  await askWrangler(["deploy", "--dry-run", "--outdir", "out"], { cwd: folder });
  return join(folder, "out", basename(entry).replace(/\.ts$/, ".js"));
});
