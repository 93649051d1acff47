import { createRequire } from "node:module";
import { join } from "node:path";
import { randomSecret } from "../../platform/secrets.ts";
import { Failure } from "../failure.ts";
import { openLocalDatabase } from "../local/database.ts";
import type { State } from "../local/state.ts";
import { NO_COPY } from "../remote/api.ts";
import { type Bucket, bodyUnlessMissing, type StoredFile, textsOf } from "./bucket.ts";

/** Serves the bindings over HTTP. Wrangler's own proxy for them takes twice the memory. */
const WORKER = `export default {
  async fetch(request, { DB, FILES, SECRET }) {
    if (request.headers.get("authorization") !== SECRET) return new Response(null, { status: 403 });
    const { action, key, options } = JSON.parse(new URL(request.url).searchParams.get("call"));
    if (action === "open") return Response.json(await DB.prepare("select 1").run());
    if (action === "list") return Response.json(await FILES.list(options));
    if (action === "put") return Response.json(await FILES.put(key, request.body, options));
    const object = await FILES.get(key);
    return new Response(object?.body, { status: object ? 200 : 404 });
  },
};`;

type Call = (what: object, body?: Blob) => Promise<Response>;

function bucketOver(call: Call): Bucket {
  return {
    async *list() {
      let cursor: string | undefined;
      do {
        const options = { cursor, include: ["httpMetadata", "customMetadata"] };
        const reply = await call({ action: "list", options });
        const page = await reply.json<{ objects: StoredFile[]; cursor?: string }>();
        for (const { key, etag, httpMetadata, customMetadata } of page.objects) {
          yield { key, etag, httpMetadata: textsOf(httpMetadata), customMetadata };
        }
        cursor = page.cursor;
      } while (cursor);
    },
    get: async (key) => bodyUnlessMissing(await call({ action: "get", key })),
    async put(key, bytes, options) {
      await (await call({ action: "put", key, options }, bytes)).arrayBuffer();
    },
  };
}

/** Lends local mode's files to `work`. A new state folder also gets an empty database. */
export async function withLocalBucket(
  { storage }: State,
  work: (bucket: Bucket) => Promise<void>,
): Promise<void> {
  // Wrangler's own copy, so that the data is laid out as `wrangler dev` expects.
  const fromWrangler = createRequire(createRequire(import.meta.url).resolve("wrangler"));
  const { convertV4MiniflareOptions, Miniflare }: typeof import("miniflare") =
    fromWrangler("miniflare");
  const authorization = randomSecret();
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: "127.0.0.1",
      port: 0,
      cf: false,
      telemetry: { enabled: false },
      resourcePersistencePath: join(storage, "v3"),
      modules: true,
      script: WORKER,
      compatibilityDate: "2026-08-15",
      bindings: { SECRET: authorization },
      // As `writeLocalConfig` names them.
      d1Databases: ["DB"],
      r2Buckets: { FILES: "hackdesk-files" },
    }),
  );
  const call: Call = async (what, body) => {
    const url = `${await miniflare.ready}?${new URLSearchParams({ call: JSON.stringify(what) })}`;
    const reply = await fetch(url, {
      method: "POST",
      headers: { authorization },
      body,
      ...NO_COPY,
    });
    if (reply.ok || reply.status === 404) return reply;
    throw new Failure(`Local storage failed: ${await reply.text()}`);
  };
  try {
    using existing = openLocalDatabase(storage);
    if (!existing) await call({ action: "open" });
    await work(bucketOver(call));
  } finally {
    await miniflare.dispose();
  }
}
