// Each resource is looked for by name before it is made, so that a second run makes no second one.
import { Failure } from "../failure.ts";
import type { Project } from "../project.ts";
import type { Api } from "../remote/api.ts";
import { findDatabaseId } from "../remote/database.ts";
import { read, unlessMissing } from "../remote/find.ts";
import { retrying } from "../remote/retry.ts";
import { bindingOf, type DeployedWorker, hasProjectsBucket } from "../remote/worker.ts";

const LOCATIONS = ["wnam", "enam", "weur", "eeur", "apac", "oc"];

const NO_SUCH_BUCKET = 10006;
const NAMESPACES_PER_PAGE = 100;

export interface Target {
  api: Api;
  project: Project;
  worker: DeployedWorker | undefined;
  /** Where a new database and bucket should be. Without it they land near whoever deploys. */
  location: string | undefined;
}

export function checkLocation(location: string | undefined): void {
  if (location === undefined || LOCATIONS.includes(location)) return;
  throw new Failure(`--location takes one of ${LOCATIONS.join(", ")}, not "${location}".`);
}

/** A retry looks again first, because the call whose reply was lost may have made it. */
function findOrCreate<Found>(
  what: string,
  find: () => Promise<Found | undefined>,
  create: () => Promise<Found>,
): Promise<Found> {
  return retrying(async () => {
    const found = await find();
    if (found !== undefined) return found;
    console.log(`Creating the ${what}...`);
    return create();
  });
}

export async function jurisdictionProblems(
  { api, project }: Target,
  databaseId: string,
): Promise<string[]> {
  const [{ database_name: name, jurisdiction }] = project.config.d1_databases;
  if (!jurisdiction) return [];
  const database = await read<{ jurisdiction?: string | null }>(api, `/d1/database/${databaseId}`);
  if (database.jurisdiction === jurisdiction) return [];
  return [
    `The database ${name} was not made in the jurisdiction "${jurisdiction}", and cannot be moved: choose another database_name, or take the jurisdiction out.`,
  ];
}

export function ensureDatabase({ api, project, location }: Target): Promise<string> {
  const [{ database_name: name, jurisdiction }] = project.config.d1_databases;
  const wanted = { name, jurisdiction, primary_location_hint: location };
  return findOrCreate(
    `database ${name}`,
    () => findDatabaseId(api, project),
    async () => (await api.json<{ uuid: string }>("/d1/database", wanted)).result.uuid,
  );
}

export async function ensureBucket({ api, project, worker, location }: Target): Promise<void> {
  const [{ bucket_name: name, jurisdiction }] = project.config.r2_buckets;
  if (hasProjectsBucket(worker, project)) return;
  const headers = jurisdiction ? { "cf-r2-jurisdiction": jurisdiction } : undefined;
  await findOrCreate<unknown>(
    `bucket ${name}`,
    () => unlessMissing(read(api, `/r2/buckets/${name}`, headers), NO_SUCH_BUCKET),
    () => api.json("/r2/buckets", { name, locationHint: location }, headers),
  );
}

async function findNamespaceId(api: Api, title: string): Promise<string | undefined> {
  for (let page = 1; ; page += 1) {
    const path = `/storage/kv/namespaces?per_page=${NAMESPACES_PER_PAGE}&page=${page}`;
    const namespaces = await read<{ id: string; title: string }[]>(api, path);
    const found = namespaces.find((namespace) => namespace.title === title);
    if (found || namespaces.length < NAMESPACES_PER_PAGE) return found?.id;
  }
}

/** Wrangler finds a namespace only through a deployed Worker, so it has to be given the id. */
export async function ensureNamespace({ api, project, worker }: Target): Promise<string> {
  const known = project.config.kv_namespaces[0].id ?? bindingOf(worker, "KV")?.namespace_id;
  // The title that wrangler would choose, and so the one that Hackdesk 0.1.0 may have left.
  const title = `${project.config.name}-kv`;
  return (
    known ??
    findOrCreate(
      `KV namespace ${title}`,
      () => findNamespaceId(api, title),
      async () => (await api.json<{ id: string }>("/storage/kv/namespaces", { title })).result.id,
    )
  );
}
