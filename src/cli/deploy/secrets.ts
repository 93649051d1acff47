import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomSecret } from "../../platform/secrets.ts";
import { setInEnvFile, type Values } from "../env-file.ts";
import type { Project } from "../project.ts";
import { DEPLOY_VARS, readDeployVars } from "../remote/account.ts";
import { scratchFolder } from "../scratch.ts";

const NEW_SECRET = `The database has people in it, but neither the Worker nor ${DEPLOY_VARS} has their
HACKDESK_SECRET, so this deploy makes a new one. If you have the old one, put it in ${DEPLOY_VARS}
and give it to \`wrangler secret put HACKDESK_SECRET\`: their tickets and links need it.`;

export function keep({ root }: Project, values: Values): void {
  setInEnvFile(join(root, DEPLOY_VARS), values);
}

/** Made secrets are written down before they go up, so that an interrupted deploy loses none. */
export function secretsToUpload(
  project: Project,
  held: readonly string[],
  needsAdmin: boolean,
): Values {
  const given = readDeployVars(project);
  const hasSecret = held.includes("HACKDESK_SECRET");
  const needsSecret = !hasSecret && !given.HACKDESK_SECRET;
  if (needsSecret && !needsAdmin) console.warn(NEW_SECRET);
  keep(project, {
    ...(needsSecret && { HACKDESK_SECRET: randomSecret() }),
    ...(needsAdmin && !given.SETUP_TOKEN && { SETUP_TOKEN: randomSecret() }),
  });
  const secrets = readDeployVars(project);
  // Another value would void every session and ticket, and all that is stored encrypted.
  if (hasSecret) delete secrets.HACKDESK_SECRET;
  if (!needsAdmin) delete secrets.SETUP_TOKEN;
  return secrets;
}

/** Secrets reach wrangler in a file, because other users can read a command line. */
export function secretsFile(secrets: Values): string {
  const path = join(scratchFolder(), "secrets.json");
  writeFileSync(path, JSON.stringify(secrets), { mode: 0o600 });
  return path;
}
