import type { Project } from "../project.ts";
import type { Api } from "./api.ts";
import { read, unlessMissing } from "./find.ts";

const NOT_FOUND = [10007, 10090];

export interface Binding {
  name: string;
  type: string;
  database_id?: string;
  /** The older name of `database_id`. */
  id?: string;
  /** Of a variable. */
  text?: string;
  json?: unknown;
  namespace_id?: string;
  bucket_name?: string;
  jurisdiction?: string;
}

/** What Cloudflare holds under the project's name. */
export interface DeployedWorker {
  bindings: Binding[];
  /** Their names. Cloudflare never gives the values back. */
  secrets: string[];
  /** The hosts of its custom domains. */
  domains: string[];
  isOnWorkersDev: boolean;
  /** Its last change was made in the dashboard, or by another program than wrangler. */
  wasChangedElsewhere: boolean;
}

export async function findWorker(
  api: Api,
  { config: { name } }: Project,
): Promise<DeployedWorker | undefined> {
  const service = await unlessMissing(
    read<{ default_environment: { script?: { last_deployed_from?: string } } }>(
      api,
      `/workers/services/${name}`,
    ),
    ...NOT_FOUND,
  );
  // An upload that got no further than its assets can leave a name with no script.
  if (!service?.default_environment.script) return undefined;
  const script = `/workers/scripts/${name}`;
  const { bindings } = await read<{ bindings: Binding[] }>(api, `${script}/settings`);
  const secrets = await read<{ name: string }[]>(api, `${script}/secrets`);
  const domains = await read<{ hostname: string }[]>(api, `/workers/domains?service=${name}`);
  const { enabled } = await read<{ enabled: boolean }>(api, `${script}/subdomain`);
  return {
    bindings,
    secrets: secrets.map((secret) => secret.name),
    domains: domains.map(({ hostname }) => hostname),
    isOnWorkersDev: enabled,
    wasChangedElsewhere: ["dash", "api"].includes(
      service.default_environment.script.last_deployed_from ?? "",
    ),
  };
}

export const bindingOf = (worker: DeployedWorker | undefined, name: string): Binding | undefined =>
  worker?.bindings.find((binding) => binding.name === name);

/** The same name in another jurisdiction is another bucket. */
export function hasProjectsBucket(worker: DeployedWorker | undefined, project: Project): boolean {
  const [{ bucket_name, jurisdiction = "default" }] = project.config.r2_buckets;
  const bound = bindingOf(worker, "FILES");
  return bound?.bucket_name === bucket_name && (bound.jurisdiction || "default") === jurisdiction;
}

/** The Worker's `workers.dev` address, on or off. Nothing if the account has no subdomain. */
export async function workersDevAddress(api: Api, project: Project): Promise<string | undefined> {
  const account = await unlessMissing(
    read<{ subdomain: string }>(api, "/workers/subdomain"),
    ...NOT_FOUND,
  );
  return account && `https://${project.config.name}.${account.subdomain}.workers.dev`;
}
