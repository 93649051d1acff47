// What a deploy would take from others. Names come from the project's folder, so they may clash.
import { isDeepStrictEqual } from "node:util";
import { BINDINGS } from "../../platform/bindings.ts";
import { type Ask, appliedMigrations } from "../applied-migrations.ts";
import { migrationNames, type Project } from "../project.ts";
import { DEPLOY_VARS, readDeployVars } from "../remote/account.ts";
import { bindingOf, type DeployedWorker, hasProjectsBucket } from "../remote/worker.ts";

const ANY_TABLE = `select 1 from sqlite_master where type = 'table'
  and name <> 'd1_migrations' and name not glob 'sqlite_*' and name not glob '_cf_*' limit 1`;

export function workerConflicts(
  { config }: Project,
  worker: DeployedWorker | undefined,
  databaseId: string | undefined,
): string[] {
  if (!worker) return [];
  const isHackdesk =
    worker.secrets.includes("HACKDESK_SECRET") || BINDINGS.every((name) => bindingOf(worker, name));
  if (!isHackdesk) {
    return [
      `The account has a Worker named ${config.name} that is not Hackdesk: choose another name in wrangler.toml.`,
    ];
  }
  const bound = bindingOf(worker, "DB");
  const boundId = bound?.database_id ?? bound?.id;
  if (!boundId || boundId === databaseId) return [];
  const [{ database_name }] = config.d1_databases;
  return [
    `The Worker ${config.name} keeps its data in another database than ${database_name}: check database_name.`,
  ];
}

export function bucketConflicts(project: Project, worker: DeployedWorker | undefined): string[] {
  const bound = bindingOf(worker, "FILES");
  if (!bound || hasProjectsBucket(worker, project)) return [];
  return [
    `The Worker's files are in the bucket ${bound.bucket_name}, and would be out of its reach: check bucket_name and its jurisdiction.`,
  ];
}

export async function databaseConflicts(project: Project, ask: Ask): Promise<string[]> {
  const [first = ""] = migrationNames(project);
  if ((await appliedMigrations(ask)).includes(first)) return [];
  if ((await ask(ANY_TABLE)).length === 0) return [];
  const [{ database_name }] = project.config.d1_databases;
  return [
    `The database ${database_name} has tables that Hackdesk did not make: choose another database_name.`,
  ];
}

/** The Worker's variables that an upload would remove or change. It keeps secrets by itself. */
export function lostVariables(project: Project, worker: DeployedWorker | undefined): string[] {
  const { vars, keep_vars } = project.config;
  const ours: Record<string, unknown> = { ...vars, ...readDeployVars(project) };
  return (worker?.bindings ?? [])
    .filter(({ type }) => type === "plain_text" || type === "json")
    .filter(({ name, text, json }) =>
      name in ours ? !isDeepStrictEqual(ours[name], text ?? json) : !keep_vars,
    )
    .map(({ name }) => name);
}

/** Wrangler's `--strict` is no use here: it also stops for a secret that was set in the dashboard. */
export function dashboardConflicts(project: Project, worker: DeployedWorker | undefined): string[] {
  if (!worker?.wasChangedElsewhere) return [];
  return lostVariables(project, worker).map(
    (name) =>
      `The Worker was changed outside this project, and its ${name} would be lost: copy it into [vars] or ${DEPLOY_VARS}.`,
  );
}
