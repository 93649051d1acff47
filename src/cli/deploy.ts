import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomSecret } from "../platform/secrets.ts";
import { cronProblems, doubledSettings } from "./configuration-check.ts";
import { addToEnvFile, type Values } from "./env-file.ts";
import { Failure } from "./failure.ts";
import { staticAssets } from "./installation.ts";
import { configuredValues, migrationNames, type Project } from "./project.ts";
import {
  DEPLOY_VARS,
  findDatabaseId,
  migrateRemote,
  query,
  type Remote,
  readDeployVars,
  secretNames,
  secretsFile,
} from "./remote/account.ts";
import { scratchFolder } from "./scratch.ts";
import { checkSettings } from "./settings-check.ts";

/** A deploy makes the first, and learns the second from Cloudflare, unless they are given. */
const SUPPLIED = ["HACKDESK_SECRET", "PUBLIC_URL"];

const ANY_ADMIN = "select 1 from role_bindings where role = 'admin' and event_id is null limit 1";

function problemsIn(project: Project, held: readonly string[]): string[] {
  const values = { ...configuredValues(project), ...readDeployVars(project) };
  return [
    ...checkSettings(values, [...held, ...SUPPLIED]).problems,
    ...doubledSettings(project),
    ...cronProblems(project),
  ];
}

function checkBeforeDeploy(project: Project, held: readonly string[]): void {
  const problems = problemsIn(project, held);
  if (problems.length > 0) throw new Failure(["Nothing was deployed.", ...problems].join("\n  "));
}

function keep({ root }: Project, values: Values): void {
  addToEnvFile(join(root, DEPLOY_VARS), values);
}

/** Made secrets are written down before they go up, so that an interrupted deploy loses none. */
function secretsToUpload(project: Project, held: readonly string[], needsAdmin: boolean): Values {
  const given = readDeployVars(project);
  const hasSecret = held.includes("HACKDESK_SECRET");
  keep(project, {
    ...(!hasSecret && !given.HACKDESK_SECRET && { HACKDESK_SECRET: randomSecret() }),
    ...(needsAdmin && !given.SETUP_TOKEN && { SETUP_TOKEN: randomSecret() }),
  });
  const secrets = readDeployVars(project);
  // Another value would void every session and ticket, and all that is stored encrypted.
  if (hasSecret) delete secrets.HACKDESK_SECRET;
  if (!needsAdmin) delete secrets.SETUP_TOKEN;
  return secrets;
}

const assetsFlag = (): string[] => ["--assets", staticAssets(scratchFolder())];

/** Gives the address that Cloudflare serves the Worker at, if it has one. */
async function uploadCode({ wrangler }: Remote, secrets: Values): Promise<string | undefined> {
  console.log("Uploading the Worker...");
  const report = join(scratchFolder(), "report.jsonl");
  const args = ["deploy", ...assetsFlag(), "--secrets-file", secretsFile(secrets)];
  console.log(await wrangler(args, { WRANGLER_OUTPUT_FILE_PATH: report }));
  return readFileSync(report, "utf8")
    .trim()
    .split("\n")
    .flatMap((line): string[] => JSON.parse(line).targets ?? [])
    .find((target) => target.startsWith("https://"));
}

async function adoptAddress(remote: Remote, address: string | undefined): Promise<void> {
  if (!address) throw new Failure(`Set PUBLIC_URL in ${DEPLOY_VARS}, and deploy again.`);
  keep(remote.project, { PUBLIC_URL: address });
  await remote.wrangler(["secret", "bulk", secretsFile({ PUBLIC_URL: address })]);
}

/** Each step first looks at what is there, so a second run finishes what the first left. */
export async function deploy(remote: Remote): Promise<void> {
  const { project, wrangler } = remote;
  const held = (await secretNames(remote)) ?? [];
  checkBeforeDeploy(project, held);

  // Uploading creates the other resources, but migrations must run before the code does.
  if (!(await findDatabaseId(remote))) {
    console.log("Creating the database...");
    await wrangler(["d1", "create", project.config.d1_databases[0].database_name]);
  }
  await migrateRemote(remote);

  const needsAdmin = (await query(remote, ANY_ADMIN)).length === 0;
  const secrets = secretsToUpload(project, held, needsAdmin);
  const address = await uploadCode(remote, secrets);
  const given = secrets.PUBLIC_URL ?? project.config.vars.PUBLIC_URL;
  if (!given && !held.includes("PUBLIC_URL")) await adoptAddress(remote, address);

  const url = String(given ?? address ?? "").replace(/\/$/, "");
  console.log(`Deployed. ${url}`);
  if (secrets.HACKDESK_SECRET) console.log(`Keep a safe copy of ${DEPLOY_VARS}: backups need it.`);
  if (needsAdmin) {
    console.log(`Become the first admin at ${url}/links/setup#token=${secrets.SETUP_TOKEN}`);
  }
}

/** Checks the settings and builds what would go up. It needs no account and changes nothing. */
export async function rehearseDeploy({ project, wrangler }: Remote): Promise<void> {
  checkBeforeDeploy(project, []);
  const outdir = scratchFolder();
  console.log(await wrangler(["deploy", "--dry-run", ...assetsFlag(), "--outdir", outdir]));
  const secrets = Object.keys(readDeployVars(project)).join(", ") || "none";
  console.log(`A deploy would:
  1. create the database ${project.config.d1_databases[0].database_name}, unless it exists
  2. apply those it lacks of: ${migrationNames(project).join(", ")}
  3. make HACKDESK_SECRET and SETUP_TOKEN, where they are needed
  4. upload the Worker, with the secrets of ${DEPLOY_VARS} (${secrets})
  5. print the first admin's link, unless there is an admin`);
}
