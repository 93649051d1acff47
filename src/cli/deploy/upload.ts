import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Values } from "../env-file.ts";
import { staticAssets } from "../installation.ts";
import type { Remote } from "../remote/account.ts";
import { scratchFolder } from "../scratch.ts";
import type { Addresses } from "./addresses.ts";
import { secretsFile } from "./secrets.ts";

/** It lies beside `wrangler.toml`, so that the paths in it mean the same. */
const UPLOAD_CONFIG = ".wrangler.upload.json";

interface Upload {
  databaseId: string;
  namespaceId: string;
  addresses: Addresses;
  secrets: Values;
}

export const assetsFlag = (): string[] => ["--assets", staticAssets(scratchFolder())];

/** Wrangler gets `wrangler.toml` with the resources' ids, and without the custom domains. */
export async function uploadWorker({ project, wrangler }: Remote, upload: Upload): Promise<void> {
  const { databaseId, namespaceId, addresses, secrets } = upload;
  const { d1_databases, kv_namespaces } = project.config;
  const config = {
    ...project.config,
    d1_databases: [{ ...d1_databases[0], database_id: databaseId }],
    kv_namespaces: [{ ...kv_namespaces[0], id: namespaceId }],
    route: undefined,
    routes: addresses.routes,
    workers_dev: addresses.isOnWorkersDev,
  };
  console.log("Uploading the Worker...");
  const path = join(project.root, UPLOAD_CONFIG);
  const remove = (): void => rmSync(path, { force: true });
  writeFileSync(path, JSON.stringify(config, null, 2));
  process.once("exit", remove);
  try {
    const flags = ["--config", path, ...assetsFlag(), "--secrets-file", secretsFile(secrets)];
    const printed = await wrangler(["deploy", ...flags]);
    // What comes before is a line for each of over a hundred assets.
    console.log(printed.slice(Math.max(printed.indexOf("Total Upload"), 0)));
  } finally {
    process.off("exit", remove);
    remove();
  }
}
