import { Failure } from "../failure.ts";
import { type Domain, isDomain, type Project, type Route, routesOf } from "../project.ts";
import { DEPLOY_VARS, readDeployVars } from "../remote/account.ts";
import type { DeployedWorker } from "../remote/worker.ts";

/** Where the Worker answers once it is deployed. */
export interface Addresses {
  /** The custom domains of `wrangler.toml`. */
  domains: Domain[];
  /** Its other routes. */
  routes: Route[];
  isOnWorkersDev: boolean;
  /** Those of its custom domains, and then of `workers.dev`. */
  own: string[];
  /** Nothing where the Worker has a value that this folder does not know. */
  publicUrl: string | undefined;
  /** Whether one of the Worker's own addresses is `publicUrl`. A proxy's is not. */
  isServed: boolean;
}

const hostOf = (url: string): string => new URL(url).host;

const isWorkersDev = (url: string): boolean => hostOf(url).endsWith(".workers.dev");

function matches(route: Route, url: string): boolean {
  const pattern = typeof route === "string" ? route : route.pattern;
  const [host = ""] = pattern
    .toLowerCase()
    .replace(/^https?:\/\//, "")
    .split("/");
  return host.startsWith("*") ? hostOf(url).endsWith(host.slice(1)) : hostOf(url) === host;
}

const NO_SUBDOMAIN = `This account has no workers.dev subdomain yet. Choose one under Workers & Pages
in Cloudflare's dashboard, or give wrangler.toml a custom domain. Then deploy again.`;

/** `workersDev` is the Worker's address there, if the account has a subdomain. */
export function planAddresses(
  project: Project,
  worker: DeployedWorker | undefined,
  workersDev: string | undefined,
): Addresses {
  const { workers_dev, vars } = project.config;
  const routes = routesOf(project);
  const domains = routes.filter(isDomain);
  // Wrangler would turn it off with the first route, and so break each link that has been mailed.
  const isOnWorkersDev = workers_dev ?? (routes.length === 0 || worker?.isOnWorkersDev === true);
  if (isOnWorkersDev && !workersDev) throw new Failure(NO_SUBDOMAIN);

  // Domains that were added in the dashboard stay, as long as wrangler.toml names none.
  const hosts = domains.length > 0 ? domains.map(({ pattern }) => pattern) : worker?.domains;
  const own = (hosts ?? []).map((host) => `https://${host.toLowerCase()}`);
  if (isOnWorkersDev && workersDev) own.push(workersDev);
  const serves = (url: string): boolean => [...own, ...routes].some((each) => matches(each, url));

  function choose(): string | undefined {
    if (vars.PUBLIC_URL) return String(vars.PUBLIC_URL);
    const saved = readDeployVars(project).PUBLIC_URL;
    if (domains.length > 0) return saved && !isWorkersDev(saved) && serves(saved) ? saved : own[0];
    if (saved) return isWorkersDev(saved) && !serves(saved) ? (own[0] ?? saved) : saved;
    if (worker?.secrets.includes("PUBLIC_URL")) return undefined;
    if (own[0]) return own[0];
    throw new Failure(`Set PUBLIC_URL in ${DEPLOY_VARS}, and deploy again.`);
  }

  const publicUrl = choose()?.replace(/\/$/, "");
  const isServed = publicUrl === undefined || serves(publicUrl);
  if (publicUrl && !isServed && workersDev && matches(workersDev, publicUrl)) {
    throw new Failure(
      `PUBLIC_URL is ${publicUrl}, but this deploy would leave workers.dev off. ` +
        "Change PUBLIC_URL, or set workers_dev = true in wrangler.toml.",
    );
  }
  return {
    domains,
    routes: routes.filter((each) => !isDomain(each)),
    isOnWorkersDev,
    own,
    publicUrl,
    isServed,
  };
}
