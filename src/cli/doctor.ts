import { cronProblems, doubledSettings } from "./configuration-check.ts";
import { Failure } from "./failure.ts";
import { openLocalDatabase } from "./local/database.ts";
import { localSettings, openState } from "./local/state.ts";
import { configuredValues, migrationNames, type Project } from "./project.ts";
import {
  findDatabaseId,
  query,
  type Remote,
  readDeployVars,
  secretNames,
} from "./remote/account.ts";
import { checkSettings, type SettingsReport } from "./settings-check.ts";

const APPLIED = "select name from d1_migrations";
const WAS_MIGRATED = "select 1 from sqlite_master where name = 'd1_migrations'";

const NO_MAIL = "MAIL_PROVIDER is not set, so no mail goes out: each waits as a failed job.";

type Ask = (sql: string) => Promise<Record<string, unknown>[]>;

async function migrationProblems(project: Project, ask: Ask, cure: string): Promise<string[]> {
  const rows = (await ask(WAS_MIGRATED)).length > 0 ? await ask(APPLIED) : [];
  const applied = rows.map(({ name }) => String(name));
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

function conclude(report: SettingsReport, others: readonly string[]): void {
  const { problems, readyServices, unknownNames } = report;
  console.log(`Services set up: ${readyServices.join(", ") || "none"}`);
  for (const name of unknownNames) console.log(`Hackdesk reads no setting named ${name}.`);
  const all = [...problems, ...others];
  if (all.length > 0) throw new Failure(["To put right:", ...all].join("\n  - "));
  console.log("Nothing is wrong.");
}

export async function examineLocal(project: Project): Promise<void> {
  const state = openState(project);
  const database = openLocalDatabase(state.storage);
  const ask: Ask = async (sql) => database?.prepare(sql).all() ?? [];
  const migrations = await migrationProblems(project, ask, "npm start");
  database?.close();
  conclude(checkSettings(localSettings(project, state, "http://127.0.0.1")), [
    ...cronProblems(project),
    ...migrations,
  ]);
}

export async function examineRemote(remote: Remote): Promise<void> {
  const { project } = remote;
  const held = await secretNames(remote);
  if (!held || !(await findDatabaseId(remote))) {
    throw new Failure(`${project.config.name} is not deployed: run \`hackdesk deploy\`.`);
  }
  const given = Object.entries(readDeployVars(project));
  const uploaded = Object.fromEntries(given.filter(([name]) => held.includes(name)));
  const values = { ...configuredValues(project), ...uploaded };
  if (!values.MAIL_PROVIDER && !held.includes("MAIL_PROVIDER")) console.log(NO_MAIL);
  conclude(checkSettings(values, held), [
    ...doubledSettings(project),
    ...given
      .filter(([name]) => !held.includes(name) && name !== "SETUP_TOKEN")
      .map(([name]) => `${name} has not been uploaded: run \`hackdesk deploy\``),
    ...cronProblems(project),
    ...(await migrationProblems(project, (sql) => query(remote, sql), "hackdesk deploy")),
  ]);
}
