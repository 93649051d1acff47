import { appliedMigrations } from "../applied-migrations.ts";
import { refuseUnfinishedRestore } from "../backup/tables.ts";
import {
  cronProblems,
  domainProblems,
  doubledSettings,
  showMissingLines,
} from "../configuration-check.ts";
import { Failure } from "../failure.ts";
import { configuredValues, migrationNames, type Project } from "../project.ts";
import { DEPLOY_VARS, type Remote, readDeployVars } from "../remote/account.ts";
import { openApi } from "../remote/api.ts";
import { askRemote, findDatabaseId, migrateRemote } from "../remote/database.ts";
import { findWorker, workersDevAddress } from "../remote/worker.ts";
import { scratchFolder } from "../scratch.ts";
import { checkSettings } from "../settings-check.ts";
import { type Addresses, planAddresses } from "./addresses.ts";
import { withAdvice } from "./advice.ts";
import {
  bucketConflicts,
  dashboardConflicts,
  databaseConflicts,
  lostVariables,
  workerConflicts,
} from "./conflicts.ts";
import { attachDomains } from "./domains.ts";
import {
  checkLocation,
  ensureBucket,
  ensureDatabase,
  ensureNamespace,
  jurisdictionProblems,
  type Target,
} from "./resources.ts";
import { keep, secretsFile, secretsToUpload } from "./secrets.ts";
import { assetsFlag, uploadWorker } from "./upload.ts";

export interface DeployOptions {
  location?: string | undefined;
  /** Takes over a Worker, database or domain that is another's, and the dashboard's changes. */
  replace?: boolean | undefined;
}

/** A deploy makes the first, and learns the second from Cloudflare, unless they are given. */
const SUPPLIED = ["HACKDESK_SECRET", "PUBLIC_URL"];

const ANY_ADMIN = "select 1 from role_bindings where role = 'admin' and event_id is null limit 1";

const WAY_OUT = "Or go ahead all the same, with --replace.";

function refuse(problems: readonly string[], ...advice: string[]): void {
  if (problems.length === 0) return;
  throw new Failure(["Nothing was deployed.", ...problems, ...advice].join("\n  "));
}

function checkProject(project: Project, held: readonly string[]): void {
  const values = { ...configuredValues(project), ...readDeployVars(project) };
  refuse([
    ...checkSettings(values, [...held, ...SUPPLIED]).problems,
    ...doubledSettings(project),
    ...cronProblems(project),
    ...domainProblems(project),
  ]);
}

/** A database stays where it was made, even if that was by a deploy that then failed. */
async function checkPlace(target: Target, databaseId: string): Promise<void> {
  refuse(await jurisdictionProblems(target, databaseId));
  if (target.location)
    console.warn("The database exists already, and --location does not move it.");
}

async function checkConflicts(
  { api, project, worker }: Target,
  databaseId: string | undefined,
): Promise<void> {
  const inDatabase = databaseId ? await databaseConflicts(project, askRemote(api, databaseId)) : [];
  const inWorker = [
    ...workerConflicts(project, worker, databaseId),
    ...bucketConflicts(project, worker),
    ...dashboardConflicts(project, worker),
  ];
  refuse([...inWorker, ...inDatabase], WAY_OUT);
}

function reportAddresses({ worker, project }: Target, addresses: Addresses): void {
  const { domains, publicUrl, isServed } = addresses;
  const kept = domains.map(({ pattern }) => pattern.toLowerCase());
  for (const host of worker?.domains ?? []) {
    if (kept.length > 0 && !kept.includes(host)) console.warn(`${host} no longer leads here.`);
  }
  const saved = readDeployVars(project).PUBLIC_URL?.replace(/\/$/, "");
  if (saved && saved !== publicUrl) {
    console.warn(
      `PUBLIC_URL has moved from ${saved} to ${publicUrl}. ` +
        "Change the callback addresses at your sign-in providers and Discord to match.",
    );
  }
  if (!isServed) {
    console.warn(
      `PUBLIC_URL is ${publicUrl}, which is none of this Worker's addresses. ` +
        "Mailed links work only if it leads here: `hackdesk doctor --remote` finds out.",
    );
  }
}

async function carryOut(
  remote: Remote,
  target: Target,
  addresses: Addresses,
  replace: boolean,
): Promise<void> {
  const { api, project, worker } = target;
  // The bucket comes first, so that an account without R2 is left as it was.
  await ensureBucket(target);
  const databaseId = await ensureDatabase(target);
  const namespaceId = await ensureNamespace(target);
  const ask = askRemote(api, databaseId);
  const applied = await appliedMigrations(ask);
  if (migrationNames(project).some((name) => !applied.includes(name))) await migrateRemote(remote);

  const held = worker?.secrets ?? [];
  const needsAdmin = (await ask(ANY_ADMIN)).length === 0;
  const { PUBLIC_URL: saved, ...secrets } = secretsToUpload(project, held, needsAdmin);
  const { domains, publicUrl } = addresses;
  const url = publicUrl && !project.config.vars.PUBLIC_URL ? { PUBLIC_URL: publicUrl } : undefined;
  // Links keep their old address until Cloudflare has given the Worker its new domain.
  const movesLast = domains.some(({ pattern }) => !worker?.domains.includes(pattern.toLowerCase()));
  // A first address is written down before it goes up, since Cloudflare never gives it back.
  if (url && !movesLast && !saved) keep(project, url);

  const first = { ...secrets, ...(!movesLast && url) };
  await uploadWorker(remote, { databaseId, namespaceId, addresses, secrets: first });
  const lost = lostVariables(project, worker);
  if (lost.length > 0) console.warn(`Variables changed or removed: ${lost.join(", ")}`);
  if (domains.length > 0) await attachDomains(api, project.config.name, domains, replace);
  if (url && movesLast) await remote.wrangler(["secret", "bulk", secretsFile(url)]);
  reportAddresses(target, addresses);
  if (url) keep(project, url);

  const shown = publicUrl ?? addresses.own[0] ?? "";
  console.log(`Deployed. ${shown}`);
  if (secrets.HACKDESK_SECRET) console.log(`Keep a safe copy of ${DEPLOY_VARS}: backups need it.`);
  if (needsAdmin) {
    console.log(`Become the first admin at ${shown}/links/setup#token=${secrets.SETUP_TOKEN}`);
  }
}

/** Each step first looks at what is there, so a second run finishes what the first left. */
export async function deploy(remote: Remote, options: DeployOptions = {}): Promise<void> {
  const { project } = remote;
  const { location, replace = false } = options;
  checkLocation(location);
  const api = await openApi(remote);
  const worker = await findWorker(api, project).catch(withAdvice);
  checkProject(project, worker?.secrets ?? []);
  const workersDev = await workersDevAddress(api, project).catch(withAdvice);
  const addresses = planAddresses(project, worker, workersDev);
  const target = { api, project, worker, location };
  const databaseId = await findDatabaseId(api, project).catch(withAdvice);
  if (databaseId) {
    await refuseUnfinishedRestore(askRemote(api, databaseId));
    await checkPlace(target, databaseId);
  }
  if (!replace) await checkConflicts(target, databaseId);

  await carryOut(remote, target, addresses, replace).catch(withAdvice);
  showMissingLines(project);
}

/** Checks the settings and builds what would go up. It needs no account and changes nothing. */
export async function rehearseDeploy(
  { project, wrangler }: Remote,
  { location }: DeployOptions = {},
): Promise<void> {
  checkLocation(location);
  checkProject(project, []);
  const outdir = scratchFolder();
  console.log(await wrangler(["deploy", "--dry-run", ...assetsFlag(), "--outdir", outdir]));
  const secrets = Object.keys(readDeployVars(project)).join(", ") || "none";
  console.log(`A deploy would:
  1. create the database ${project.config.d1_databases[0].database_name}, the bucket, the KV namespace and the queue, unless they exist
  2. apply those it lacks of: ${migrationNames(project).join(", ")}
  3. make HACKDESK_SECRET and SETUP_TOKEN, where they are needed
  4. upload the Worker, with the secrets of ${DEPLOY_VARS} (${secrets})
  5. attach the custom domains of wrangler.toml, and keep PUBLIC_URL on an address that works
  6. print the first admin's link, unless there is an admin`);
  showMissingLines(project);
}
