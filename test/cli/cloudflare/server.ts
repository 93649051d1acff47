// A stand-in of Cloudflare's API on loopback, for the real wrangler and for our own calls. Its
// shapes come from wrangler's source, and its error codes from what others have reported.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { Hono } from "hono";
import { emptyFolder } from "../support.ts";
import { databaseRoutes } from "./databases.ts";
import { refusal } from "./replies.ts";
import { storeRoutes } from "./stores.ts";
import { uploadRoutes } from "./uploads.ts";
import { workerRoutes } from "./workers.ts";

const ACCOUNT_ID = "a".repeat(32);
const BASE = `/client/v4/accounts/${ACCOUNT_ID}`;

const newAccount = () => ({
  isPaid: true,
  hasR2: true,
  subdomain: "example",
  /** Splits a query at each line's semicolon, even inside a trigger. */
  cutsTriggers: false,
  databases: [],
  namespaces: [],
  buckets: [],
  queues: [],
  assets: new Set(),
  workers: new Map(),
  /** The name of the Worker that has each custom domain. */
  domains: new Map(),
  dnsRecords: new Set(),
});

/** Points wrangler here, and keeps it from the machine's own sign-in and proxy. */
export function environmentFor(origin, folder) {
  const proxies = ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"];
  return {
    ...Object.fromEntries(proxies.map((name) => [name, ""])),
    CLOUDFLARE_API_BASE_URL: `${origin}/client/v4`,
    CLOUDFLARE_API_TOKEN: "a made-up token",
    CLOUDFLARE_ACCOUNT_ID: ACCOUNT_ID,
    HOME: folder,
    XDG_CONFIG_HOME: folder,
    NODE_OPTIONS: `--import=${import.meta.resolve("./loopback-only.mjs")}`,
    STRAY_CALLS: join(folder, "stray-calls.txt"),
    NO_COLOR: "1",
  };
}

/**
 * Give a command `env`, or give it to this process. `before(request, response)` sees each of Node's
 * requests first, and returns true if it has answered. `intercept(call, answer)` may be set later:
 * it gives the `Response`, and `answer()` does what the call asks.
 */
export async function startCloudflare({ before = () => false, ...facts } = {}) {
  const account = { ...newAccount(), ...facts };
  /** Such as `POST /d1/database/ID/query`. */
  const calls = [];
  const unknown = [];
  const app = new Hono().basePath(BASE);
  for (const routes of [databaseRoutes, storeRoutes, uploadRoutes, workerRoutes]) {
    routes(app, account);
  }
  app.notFound(({ req }) => {
    unknown.push(`${req.method} ${req.path}`);
    return refusal(404, 7003, `The stand-in has no route for ${req.method} ${req.path}`);
  });

  const server = createServer(async (incoming, outgoing) => {
    if (await before(incoming, outgoing)) return;
    const { method, headers } = incoming;
    const url = new URL(incoming.url, origin);
    const body = method === "GET" ? undefined : await buffer(incoming);
    const call = `${method} ${url.pathname.replace(BASE, "").replace(/[0-9a-f-]{32,}/g, "ID")}`;
    calls.push(call);
    const answer = () => app.fetch(new Request(url, { method, headers, body }));
    const reply = await cloudflare.intercept(call, answer);
    outgoing.writeHead(reply.status, Object.fromEntries(reply.headers));
    outgoing.end(await reply.bytes());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const env = environmentFor(origin, emptyFolder());
  writeFileSync(env.STRAY_CALLS, "");

  const cloudflare = {
    account,
    calls,
    env,
    intercept: (_call, answer) => answer(),
    /** It fails if anything was asked that it does not know, or of another host. */
    [Symbol.dispose]() {
      server.close();
      server.closeAllConnections();
      const strays = [...unknown, readFileSync(env.STRAY_CALLS, "utf8")].join("\n").trim();
      if (strays) throw new Error(`Calls that the stand-in could not answer:\n${strays}`);
    },
  };
  return cloudflare;
}
