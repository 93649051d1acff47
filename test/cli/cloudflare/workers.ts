// A Worker that has been uploaded: its settings, secrets, triggers and addresses.
import { refusal, success } from "./replies.ts";

const isSecret = ({ type }) => type === "secret_text";

const asListed = (bindings) =>
  bindings.map((binding) => ({
    ...binding,
    id: binding.database_id,
    ...(isSecret(binding) && { text: undefined }),
  }));

export const secretsOf = ({ bindings }) =>
  Object.fromEntries(bindings.filter(isSecret).map(({ name, text }) => [name, text]));

export function setSecret(worker, name, text) {
  const others = worker.bindings.filter((binding) => binding.name !== name);
  worker.bindings = [...others, { name, type: "secret_text", text }];
}

function attachDomains(account, service, { origins, ...overrides }) {
  for (const { hostname } of origins) {
    const holder = account.domains.get(hostname) ?? service;
    if (holder !== service && !overrides.override_existing_origin) {
      return refusal(409, 100116, `Hostname '${hostname}' already in use by other custom domain.`);
    }
    if (account.dnsRecords.has(hostname) && !overrides.override_existing_dns_record) {
      return refusal(
        409,
        100117,
        `Hostname '${hostname}' already has externally managed DNS records.`,
      );
    }
  }
  for (const [hostname, holder] of account.domains) {
    if (overrides.override_scope && holder === service) account.domains.delete(hostname);
  }
  for (const { hostname } of origins) {
    account.dnsRecords.delete(hostname);
    account.domains.set(hostname, service);
  }
  return success([]);
}

export function workerRoutes(app, account) {
  /** `answer` gets the Worker and the request's JSON. It gives the result, or a whole reply. */
  function route(method, path, answer) {
    app.on(method, path, async ({ req }) => {
      const [name, text] = [req.param("name"), await req.text()];
      const worker = account.workers.get(name);
      if (!worker) return refusal(404, 10007, "This Worker does not exist on your account.");
      const result = answer(worker, text && JSON.parse(text), name);
      return result instanceof Response ? result : success(result);
    });
  }
  const [script, service] = ["/workers/scripts/:name", "/workers/services/:name"];
  const environment = `${service}/environments/production`;
  const subdomainOf = ({ enabled, previews = enabled }) => ({
    enabled,
    previews_enabled: previews,
  });
  const described = ({ source, metadata, observability }, _, name) => ({
    environment: "production",
    script: {
      ...metadata,
      bindings: undefined,
      observability,
      tag: name,
      last_deployed_from: source,
    },
  });

  app.get("/workers/subdomain", () =>
    account.subdomain
      ? success({ subdomain: account.subdomain })
      : refusal(404, 10007, "This account has no workers.dev subdomain."),
  );
  app.get("/workers/domains", ({ req }) => {
    const own = [...account.domains].filter(([, holder]) => holder === req.query("service"));
    return success(own.map(([hostname, holder]) => ({ hostname, service: holder })));
  });
  route("PUT", `${script}/domains/records`, (_, body, name) => attachDomains(account, name, body));
  route("PUT", `${script}/routes`, (worker, routes) => Object.assign(worker, { routes }).routes);

  route("GET", service, (...details) => ({ default_environment: described(...details) }));
  route("GET", environment, described);
  route("GET", `${environment}/bindings`, ({ bindings }) => asListed(bindings));
  route("GET", `${script}/settings`, ({ bindings }) => ({ bindings: asListed(bindings) }));
  route("PATCH", `${script}/script-settings`, (worker, { observability }) => {
    worker.observability = observability ?? worker.observability;
    return {};
  });
  route("GET", `${script}/deployments`, () => ({ deployments: [] }));

  route("GET", `${script}/secrets`, ({ bindings }) => asListed(bindings.filter(isSecret)));
  route("PATCH", `${script}/secrets-bulk`, (worker, { secrets }) => {
    for (const [name, { text }] of Object.entries(secrets)) setSecret(worker, name, text);
    return {};
  });

  route("GET", "/workers/workers/:name", (worker) => ({ subdomain: subdomainOf(worker) }));
  route("GET", [`${script}/subdomain`, `${environment}/subdomain`], subdomainOf);
  route("POST", `${script}/subdomain`, (worker, { enabled, previews_enabled }) =>
    subdomainOf(Object.assign(worker, { enabled, previews: previews_enabled })),
  );

  route("GET", `${script}/schedules`, ({ crons }) => ({
    schedules: crons.map((cron) => ({ cron })),
  }));
  route("PUT", `${script}/schedules`, (worker, schedules) => {
    worker.crons = schedules.map(({ cron }) => cron);
    return { schedules };
  });
}
