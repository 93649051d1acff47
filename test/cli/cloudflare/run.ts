import { convertV4MiniflareOptions, Miniflare, Response } from "miniflare";
import { secretsOf } from "./workers.ts";

/** Runs what was uploaded, with its own flags, secrets and tables, at this port of loopback. */
export async function runUploaded(account, port) {
  const [worker] = account.workers.values();
  const [{ queue_name, consumers }] = account.queues;
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: "127.0.0.1",
      port: Number(port),
      cf: false,
      telemetry: { enabled: false },
      unsafeTriggerHandlers: true,
      handleStructuredLogs() {},
      modules: true,
      script: worker.script,
      compatibilityDate: worker.metadata.compatibility_date,
      compatibilityFlags: worker.metadata.compatibility_flags,
      bindings: secretsOf(worker),
      d1Databases: ["DB"],
      kvNamespaces: ["KV"],
      r2Buckets: ["FILES"],
      queueProducers: { JOBS: queue_name },
      queueConsumers: consumers.length > 0 ? { [queue_name]: { maxBatchTimeout: 0 } } : {},
      outboundService: () => new Response("It may call no other host.", { status: 502 }),
    }),
  );
  const { origin } = await miniflare.ready;
  const database = await miniflare.getD1Database("DB");
  const schema = account.databases[0].sqlite
    .prepare("select sql from sqlite_master where name not glob 'sqlite_*'")
    .all();
  await database.batch(schema.map(({ sql }) => database.prepare(sql)));
  return {
    url: origin,
    database,
    tick: () =>
      fetch(`${origin}/cdn-cgi/local/scheduled?cron=${encodeURIComponent(worker.crons[0])}`),
    [Symbol.asyncDispose]: () => miniflare.dispose(),
  };
}
