// Uploading a Worker: its assets, its script with bindings, and later versions.
import { randomUUID } from "node:crypto";
import { refusal, success } from "./replies.ts";

const ASSETS_TOKEN = `e30.${btoa('{"exp":9999999999}')}.x`;

export function newWorker(account, name, fields = {}) {
  const worker = { bindings: [], crons: [], enabled: false, source: "wrangler", ...fields };
  account.workers.set(name, worker);
  return worker;
}

/** A binding must name a resource that exists. */
function exists({ databases, namespaces, buckets, queues }, binding) {
  const found = {
    d1: () => databases.some(({ uuid }) => uuid === binding.database_id),
    kv_namespace: () => namespaces.some(({ id }) => id === binding.namespace_id),
    r2_bucket: () => buckets.some(({ name }) => name === binding.bucket_name),
    queue: () => queues.some(({ queue_name }) => queue_name === binding.queue_name),
  };
  return binding.type !== "inherit" && (found[binding.type]?.() ?? true);
}

/** Gives the version that the request holds, or a refusal. */
async function versionIn(account, req) {
  const form = await req.formData();
  const metadata = JSON.parse(form.get("metadata"));
  if (metadata.limits?.cpu_ms && !account.isPaid) {
    return refusal(400, 100328, "CPU limits are not supported for the Free plan.");
  }
  const before = account.workers.get(req.param("name"))?.bindings ?? [];
  const given = metadata.bindings.map(
    (each) => (each.type === "inherit" && before.find(({ name }) => name === each.name)) || each,
  );
  const missing = given.find((binding) => !exists(account, binding));
  if (missing) return refusal(400, 10021, `binding ${missing.name} names nothing that exists`);
  const kept = before.filter(
    ({ type, name }) =>
      metadata.keep_bindings?.includes(type) && !given.some((each) => each.name === name),
  );
  const script = await form.get(metadata.main_module).text();
  return { metadata, script, bindings: [...given, ...kept], source: "wrangler" };
}

export function uploadRoutes(app, account) {
  const versions = new Map();

  app.post("/workers/scripts/:name/assets-upload-session", async ({ req }) => {
    const hashes = Object.values((await req.json()).manifest).map(({ hash }) => hash);
    const wanted = hashes.filter((hash) => !account.assets.has(hash));
    return success({ jwt: ASSETS_TOKEN, buckets: wanted.length > 0 ? [wanted] : [] });
  });
  app.post("/workers/assets/upload", async ({ req }) => {
    for (const hash of (await req.formData()).keys()) account.assets.add(hash);
    return success({ jwt: ASSETS_TOKEN });
  });

  app.put("/workers/scripts/:name", async ({ req }) => {
    const [name, version] = [req.param("name"), await versionIn(account, req)];
    if (version instanceof Response) return version;
    const worker = account.workers.get(name) ?? newWorker(account, name);
    Object.assign(worker, version, { observability: version.metadata.observability });
    return success({ id: name, tag: name, deployment_id: randomUUID() });
  });
  app.post("/workers/scripts/:name/versions", async ({ req }) => {
    const [id, version] = [randomUUID(), await versionIn(account, req)];
    if (version instanceof Response) return version;
    versions.set(id, version);
    return success({ id, resources: { script: { etag: id } } });
  });
  app.post("/workers/scripts/:name/deployments", async ({ req }) => {
    const [{ version_id }] = (await req.json()).versions;
    Object.assign(account.workers.get(req.param("name")), versions.get(version_id));
    return success({ id: randomUUID() });
  });
}
