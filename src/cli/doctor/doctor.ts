import { webUrl } from "../../platform/settings.ts";
import { type Ask, appliedMigrations } from "../applied-migrations.ts";
import { refuseUnfinishedRestore } from "../backup/tables.ts";
import {
  cronProblems,
  domainProblems,
  doubledSettings,
  showMissingLines,
} from "../configuration-check.ts";
import { Failure } from "../failure.ts";
import { runningAt } from "../local/claim.ts";
import { openLocalDatabase } from "../local/database.ts";
import { localSettings, openState } from "../local/state.ts";
import { configuredValues, migrationNames, type Project } from "../project.ts";
import { DEPLOY_VARS, type Remote, readDeployVars } from "../remote/account.ts";
import { type Api, openApi } from "../remote/api.ts";
import { askRemote, findDatabaseId } from "../remote/database.ts";
import { type DeployedWorker, findWorker, workersDevAddress } from "../remote/worker.ts";
import { checkSettings, ipAddressProblems, type SettingsReport } from "../settings-check.ts";
import { examineRunning } from "./running.ts";

const NO_MAIL = "MAIL_PROVIDER is not set, so no mail goes out: each waits as a failed job.";

async function migrationProblems(project: Project, ask: Ask, cure: string): Promise<string[]> {
  const applied = await appliedMigrations(ask);
  const known = migrationNames(project);
  return [
    ...known
      .filter((name) => !applied.includes(name))
      .map((name) => `The migration ${name} is not applied: run \`${cure}\``),
    ...applied
      .filter((name) => !known.includes(name))
      .map((name) => `The database has the migration ${name}, from a newer Hackdesk: upgrade`),
  ];
}

function conclude(project: Project, report: SettingsReport, others: readonly string[]): void {
  const { problems, readyServices, unknownNames } = report;
  console.log(`Services set up: ${readyServices.join(", ") || "none"}`);
  for (const name of unknownNames) console.log(`Hackdesk reads no setting named ${name}.`);
  const isOutOfDate = showMissingLines(project);
  const all = [...problems, ...cronProblems(project), ...others];
  if (all.length > 0) throw new Failure(["To put right:", ...all].join("\n  - "));
  console.log(isOutOfDate ? "Nothing else is wrong." : "Nothing is wrong.");
}

export async function examineLocal(project: Project): Promise<void> {
  const state = openState(project);
  const database = openLocalDatabase(state.storage);
  const ask: Ask = async (sql) => database?.prepare(sql).all() ?? [];
  const problems = await migrationProblems(project, ask, "npm start");
  database?.close();

  const url = runningAt(state);
  const settings = localSettings(project, state, url ?? "http://127.0.0.1");
  if (url) {
    const running = { url, secret: settings.HACKDESK_SECRET, secretFile: ".dev.vars" };
    problems.push(...(await examineRunning(running)).problems);
  } else {
    console.log("Local mode is not running, so its guards, queue and cron were not tried.");
  }
  conclude(project, checkSettings(settings), problems);
}

async function ownAddress(
  api: Api,
  project: Project,
  { domains: [host], isOnWorkersDev }: DeployedWorker,
): Promise<string | undefined> {
  if (host) return `https://${host}`;
  return isOnWorkersDev ? workersDevAddress(api, project) : undefined;
}

/** The Worker says which `PUBLIC_URL` it has, and it is that one which must lead to it. */
async function runningProblems(project: Project, address: string | undefined): Promise<string[]> {
  if (!address) return [`The Worker's address is not known: set PUBLIC_URL in ${DEPLOY_VARS}`];
  const known = { secret: readDeployVars(project).HACKDESK_SECRET, secretFile: DEPLOY_VARS };
  const url = new URL(address).origin;
  const { problems, publicUrl = url } = await examineRunning({ ...known, url });
  if (publicUrl === url || problems.length > 0) return problems;
  console.log(`The Worker's PUBLIC_URL is ${publicUrl}.`);
  return (await examineRunning({ ...known, url: publicUrl })).problems;
}

export async function examineRemote(remote: Remote): Promise<void> {
  const { project } = remote;
  const api = await openApi(remote);
  const worker = await findWorker(api, project);
  const databaseId = await findDatabaseId(api, project);
  if (!worker || !databaseId) {
    throw new Failure(`${project.config.name} is not deployed: run \`hackdesk deploy\`.`);
  }
  const ask = askRemote(api, databaseId);
  await refuseUnfinishedRestore(ask);
  const held = worker.secrets;
  const given = Object.entries(readDeployVars(project));
  const uploaded = Object.fromEntries(given.filter(([name]) => held.includes(name)));
  const values = { ...configuredValues(project), ...uploaded };
  if (!values.MAIL_PROVIDER && !held.includes("MAIL_PROVIDER")) console.log(NO_MAIL);
  const address =
    webUrl.safeParse(values.PUBLIC_URL).data ?? (await ownAddress(api, project, worker));
  conclude(project, checkSettings(values, held), [
    ...doubledSettings(project),
    ...domainProblems(project),
    ...ipAddressProblems(values),
    ...given
      .filter(([name]) => !held.includes(name) && name !== "SETUP_TOKEN")
      .map(([name]) => `${name} has not been uploaded: run \`hackdesk deploy\``),
    ...(await migrationProblems(project, ask, "hackdesk deploy")),
    ...(await runningProblems(project, address)),
  ]);
}
