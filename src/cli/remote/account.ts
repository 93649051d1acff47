import { join } from "node:path";
import { readEnvFile, type Values } from "../env-file.ts";
import { Failure } from "../failure.ts";
import type { Project } from "../project.ts";
import { askWrangler } from "../wrangler.ts";

/** The deployment's settings that are not in `wrangler.toml`. They go up as secrets. */
export const DEPLOY_VARS = ".deploy.vars";

/** A project's deployment, reached through wrangler and whichever account that is signed in to. */
export interface Remote {
  project: Project;
  wrangler(args: readonly string[], env?: Values): Promise<string>;
}

export function openRemote(project: Project): Remote {
  // Wrangler would act on one Worker, and our own calls would look at another.
  if (process.env.CLOUDFLARE_ENV) {
    throw new Failure("Unset CLOUDFLARE_ENV. For a second deployment, make a second project.");
  }
  const onWarnings = (text: string): void => console.warn(text);
  return {
    project,
    wrangler: (args, env) => askWrangler(args, { cwd: project.root, env, onWarnings }),
  };
}

export function readDeployVars({ root }: Project): Values {
  return readEnvFile(join(root, DEPLOY_VARS));
}
