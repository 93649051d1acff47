import { readFileSync } from "node:fs";
import { convertV4MiniflareOptions, Miniflare, type Request, Response } from "miniflare";
import type { Settings } from "../../src/platform/settings.ts";
import { project } from "./workspace.ts";

export const SETTINGS: Settings = {
  HACKDESK_SECRET: "a secret that only the benchmark uses, long enough",
  PUBLIC_URL: "https://hackdesk.test",
  ALLOWED_ORIGINS: [],
  LOG_LEVEL: "info",
};

export interface ServerOptions {
  /** A script from `buildWorker`. */
  script: string;
  /** The folder that holds D1, KV and R2. */
  storage: string;
  /** Whether jobs run. On Cloudflare they run beside requests, not on the same thread. */
  runsJobs?: boolean;
  /** 0 picks a free port. */
  inspectorPort?: number;
  /** Further variables and secrets. */
  settings?: Record<string, string>;
  /** Answers every call that the Worker makes to an outside service. */
  outbound?(request: Request): Promise<Response>;
  /** Further bindings, which this process answers. */
  serviceBindings?: Record<string, () => Promise<Response>>;
}

export interface Server extends AsyncDisposable {
  url: string;
  miniflare: Miniflare;
}

/** The Worker in Miniflare on loopback, with the bindings of `wrangler.toml` and no way out. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { script, storage, runsJobs, inspectorPort, serviceBindings } = options;
  const { compatibility_date, compatibility_flags, queues } = project.config;
  const [{ queue }] = queues.consumers;
  const { HACKDESK_SECRET, PUBLIC_URL } = SETTINGS;
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: "127.0.0.1",
      port: 0,
      cf: false,
      telemetry: { enabled: false },
      inspectorPort,
      resourcePersistencePath: storage,
      unsafeTriggerHandlers: true,
      handleStructuredLogs({ level, message }) {
        if (level === "error") console.error(message);
      },
      modules: true,
      script: readFileSync(script, "utf8"),
      compatibilityDate: String(compatibility_date),
      compatibilityFlags: compatibility_flags,
      bindings: { HACKDESK_SECRET, PUBLIC_URL, ...options.settings },
      serviceBindings,
      d1Databases: ["DB"],
      kvNamespaces: ["KV"],
      r2Buckets: ["FILES"],
      queueProducers: { JOBS: queue },
      queueConsumers: runsJobs ? { [queue]: { maxBatchSize: 100, maxBatchTimeout: 0 } } : {},
      outboundService:
        options.outbound ??
        (() => new Response("The benchmark calls no service.", { status: 502 })),
    }),
  );
  const { origin } = await miniflare.ready;
  return { url: origin, miniflare, [Symbol.asyncDispose]: () => miniflare.dispose() };
}
