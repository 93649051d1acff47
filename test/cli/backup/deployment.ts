// A deployment's data behind a loopback stand-in of Cloudflare's API. The SQL runs in workerd, so it
// meets D1's own rules, and the limits that only Cloudflare enforces are added here.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createReadStream, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { openLocalDatabase } from "../../../src/cli/local/database.ts";
import { environmentFor } from "../cloudflare/server.ts";
import { emptyFolder } from "../support.ts";
import { writeDump } from "./dump.ts";

const ACCOUNT = "0123456789abcdef0123456789abcdef";
const DATABASE = { name: "hackdesk", uuid: "11111111-2222-4333-8444-555555555555" };
const TOKEN = "token-of-the-stand-in";

const RUN_SQL = `export default { async fetch(request, { DB }) {
  const body = await request.json();
  const statements = body.batch ?? [body];
  const isTooBig = (text) => typeof text != "string" || new Blob([text]).size > 2e6;
  try {
    if (statements.some(({ params }) => params?.some(isTooBig))) throw new Error("SQLITE_TOOBIG");
    const prepared = statements.map(({ sql, params }) => DB.prepare(sql).bind(...(params ?? [])));
    return Response.json({ success: true, errors: [], result: await DB.batch(prepared) });
  } catch ({ message }) {
    return Response.json({ success: false, errors: [{ code: 7500, message }] }, { status: 400 });
  }
} }`;

const ok = (response, result, more = {}) =>
  response.end(JSON.stringify({ success: true, errors: [], messages: [], result, ...more }));

export function refuse(response, status, message, headers = {}) {
  response.writeHead(status, headers);
  response.end(JSON.stringify({ success: false, errors: [{ code: 7500, message }] }));
}

export const md5 = (bytes) => createHash("md5").update(bytes).digest("hex");

export async function startDeployment() {
  const storage = emptyFolder();
  const exported = join(storage, "export.sql");
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      cf: false,
      telemetry: { enabled: false },
      resourcePersistencePath: join(storage, "v3"),
      modules: true,
      script: RUN_SQL,
      compatibilityDate: "2026-08-15",
      d1Databases: ["DB"],
    }),
  );
  const runSql = (body) => miniflare.dispatchFetch("http://d1.test", { method: "POST", body });

  const deployment = {
    storage,
    /** By key: `{bytes, contentType}`. */
    files: new Map(),
    /** Each as `{kind, body}`. */
    calls: [],
    longestQueryMs: 0,
    /** A test's say in each call. `serve` answers it as Cloudflare would. */
    intercept: (_call, _response, serve) => serve(),
    async sql(sql, ...params) {
      const { result, errors } = await (await runSql(JSON.stringify({ sql, params }))).json();
      if (!result) throw new Error(errors[0].message);
      return result[0].results;
    },
    miniflare,
  };
  await deployment.sql("select 1");

  const routes = {
    databases: (_, response) => ok(response, [DATABASE]),
    database: (_, response) => ok(response, DATABASE),
    async query({ body }, response) {
      const start = performance.now();
      const reply = await runSql(body);
      const text = await reply.text();
      deployment.longestQueryMs = Math.max(deployment.longestQueryMs, performance.now() - start);
      response.writeHead(reply.status).end(text);
    },
    async export({ body }, response) {
      const state = { success: true, messages: [], at_bookmark: "mark" };
      if (!JSON.parse(body).current_bookmark) {
        using database = openLocalDatabase(storage);
        await writeDump(database, exported);
        return ok(response, { ...state, status: "active" });
      }
      ok(response, { ...state, status: "complete", result: { signed_url: `${origin}/download` } });
    },
    download({ headers, cutAfter = Infinity }, response) {
      const { size } = statSync(exported);
      const start = Number(/\d+/.exec(headers.range)[0]);
      if (start >= size) return response.writeHead(416).end();
      const range = `bytes ${start}-${size - 1}/${size}`;
      response.writeHead(206, { "content-range": range, "content-length": size - start });
      const stream = createReadStream(exported, { start, end: start + cutAfter });
      stream.pipe(response, { end: false });
      stream.on("end", () =>
        start + cutAfter < size - 1 ? response.socket.end() : response.end(),
      );
    },
    list({ url }, response) {
      // Pages are short, as they may be at Cloudflare.
      const keys = [...deployment.files.keys()].sort();
      const rest = keys.filter((key) => key > (url.searchParams.get("cursor") ?? ""));
      const page = rest.slice(0, Math.ceil(keys.length / 3)).map((key) => {
        const { bytes, contentType } = deployment.files.get(key);
        return { key, size: bytes.length, etag: md5(bytes), http_metadata: { contentType } };
      });
      const is_truncated = page.length < rest.length;
      ok(response, page, { result_info: { is_truncated, cursor: page.at(-1)?.key } });
    },
    get({ key }, response) {
      if (deployment.files.has(key)) response.end(deployment.files.get(key).bytes);
      else refuse(response, 404, "The specified key does not exist.");
    },
    put({ key, body, headers }, response) {
      deployment.files.set(key, { bytes: body, contentType: headers["content-type"] });
      ok(response, { key });
    },
  };

  function identify(method, path) {
    const d1 = `/accounts/${ACCOUNT}/d1/database`;
    const objects = `/accounts/${ACCOUNT}/r2/buckets/hackdesk-files/objects`;
    if (path.startsWith(`${objects}/`)) {
      return {
        kind: method.toLowerCase(),
        key: decodeURIComponent(path.slice(objects.length + 1)),
      };
    }
    const kinds = {
      "GET /download": "download",
      [`GET ${objects}`]: "list",
      [`GET ${d1}`]: "databases",
      [`GET ${d1}/${DATABASE.name}`]: "database",
      [`POST ${d1}/${DATABASE.uuid}/query`]: "query",
      [`POST ${d1}/${DATABASE.uuid}/export`]: "export",
    };
    return { kind: kinds[`${method} ${path}`] };
  }

  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const url = new URL(request.url, origin);
    const body = await buffer(request).catch(() => undefined);
    const call = { ...identify(method, url.pathname), url, headers, body };
    if (!body) return;
    if (!call.kind) return refuse(response, 404, `The stand-in has no ${method} ${url.pathname}`);
    // The link to an export is its own credential, and must not be given the account's.
    if (headers.authorization !== (call.kind === "download" ? undefined : `Bearer ${TOKEN}`)) {
      return refuse(response, 401, "Authentication error");
    }
    deployment.calls.push({ kind: call.kind, body: body.subarray(0, 200).toString() });
    await deployment.intercept(call, response, (to = response) => routes[call.kind](call, to));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;

  return Object.assign(deployment, {
    /** Points Hackdesk and wrangler here, and keeps them from any other host. */
    env: {
      ...environmentFor(origin, storage),
      CLOUDFLARE_API_BASE_URL: origin,
      CLOUDFLARE_API_TOKEN: TOKEN,
      CLOUDFLARE_ACCOUNT_ID: ACCOUNT,
    },
    async stop() {
      server.closeAllConnections();
      server.close();
      await miniflare.dispose();
    },
  });
}
