import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Env } from "../../platform/bindings.ts";
import { Failure } from "../failure.ts";
import { type State, wranglerIn, writeLocalConfig } from "../local/state.ts";
import type { Project } from "../project.ts";
import { findDatabaseId, type Remote } from "../remote/account.ts";
import { scratchFolder } from "../scratch.ts";
import { QUIET_WRANGLER } from "../wrangler.ts";

/** The Worker's own bindings, lent to Node, so that one copier serves local and deployed data. */
export type Stores = Pick<Env, "DB" | "FILES">;

type Work = (stores: Stores) => Promise<void>;

async function withStores(configPath: string, storage: string | false, work: Work): Promise<void> {
  Object.assign(process.env, QUIET_WRANGLER);
  const { getPlatformProxy } = await import("wrangler");
  const persist = storage !== false && { path: join(storage, "v3") };
  const proxy = await getPlatformProxy<Stores>({ configPath, persist, remoteBindings: !storage });
  try {
    await work(proxy.env);
  } finally {
    await proxy.dispose();
  }
}

export function withLocalStores(project: Project, state: State, work: Work): Promise<void> {
  Object.assign(process.env, wranglerIn(state).env);
  return withStores(writeLocalConfig(project, state, "storage"), state.storage, work);
}

export async function withRemoteStores(remote: Remote, work: Work): Promise<void> {
  const database_id = await findDatabaseId(remote);
  if (!database_id) throw new Failure("There is no database yet: run `hackdesk deploy` first.");
  const { name, account_id, compatibility_date, d1_databases, r2_buckets } = remote.project.config;
  const config = {
    name,
    account_id,
    compatibility_date,
    d1_databases: [{ ...d1_databases[0], database_id, remote: true }],
    r2_buckets: [{ ...r2_buckets[0], remote: true }],
  };
  const path = join(scratchFolder(), "wrangler.json");
  writeFileSync(path, JSON.stringify(config));
  await withStores(path, false, work);
}
