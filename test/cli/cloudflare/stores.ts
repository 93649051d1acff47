// Making and finding KV namespaces, buckets and queues. What is in them is left out.
import { randomBytes } from "node:crypto";
import { pageOf, refusal, success } from "./replies.ts";

export const newId = () => randomBytes(16).toString("hex");

function add(list, item) {
  list.push(item);
  return success(item);
}

export function storeRoutes(app, account) {
  const { namespaces, buckets, queues } = account;

  app.get("/storage/kv/namespaces", (call) => pageOf(call, namespaces));
  app.post("/storage/kv/namespaces", async ({ req }) => {
    const { title } = await req.json();
    if (namespaces.some((namespace) => namespace.title === title)) {
      return refusal(400, 10014, "a namespace with this account ID and title already exists");
    }
    return add(namespaces, { id: newId(), title });
  });

  const bucketAt = (name, req) =>
    buckets.find(
      (each) => each.name === name && each.jurisdiction === req.header("cf-r2-jurisdiction"),
    );
  app.use("/r2/*", (_, next) =>
    account.hasR2
      ? next()
      : refusal(403, 10042, "Please enable R2 through the Cloudflare Dashboard."),
  );
  app.get("/r2/buckets", () => success({ buckets }));
  app.get("/r2/buckets/:name", ({ req }) => {
    const bucket = bucketAt(req.param("name"), req);
    return bucket ? success(bucket) : refusal(404, 10006, "The specified bucket does not exist.");
  });
  app.post("/r2/buckets", async ({ req }) => {
    const fields = await req.json();
    if (bucketAt(fields.name, req)) return refusal(409, 10004, "The bucket already exists.");
    return add(buckets, { ...fields, jurisdiction: req.header("cf-r2-jurisdiction") });
  });

  const queueOf = (req) => queues.find(({ queue_id }) => queue_id === req.param("queue"));
  app.get("/queues", (call) => {
    const names = call.req.queries("name");
    return pageOf(
      call,
      queues.filter(({ queue_name }) => !names || names.includes(queue_name)),
    );
  });
  app.post("/queues", async ({ req }) => {
    const { queue_name } = await req.json();
    if (queues.some((queue) => queue.queue_name === queue_name)) {
      return refusal(409, 11009, "Queue name is already taken");
    }
    return add(queues, { queue_id: newId(), queue_name, consumers: [] });
  });
  app.post("/queues/:queue/consumers", async ({ req }) => {
    const { consumers } = queueOf(req);
    if (consumers.length > 0) return refusal(400, 11004, "The queue already has a consumer");
    const { script_name, ...fields } = await req.json();
    return add(consumers, { ...fields, script: script_name, consumer_id: newId() });
  });
  app.put("/queues/:queue/consumers/:consumer", async ({ req }) =>
    success(Object.assign(queueOf(req).consumers[0], { settings: (await req.json()).settings })),
  );
}
