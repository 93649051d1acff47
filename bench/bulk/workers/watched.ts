// The deployed Worker, with a note of what each request asks of D1 and R2. Unlike `X-D1-Usage`,
// the note goes on while the body streams.
import deployed from "../../../src/index.ts";
import { metered, type Usage } from "../../../src/local/meter.ts";
import type { Env } from "../../../src/platform/bindings.ts";

export interface Invocation extends Usage {
  statements: number;
  longestTripMs: number;
  /** The size of the files that it has opened. */
  fileBytes: number;
}

const invocations: Invocation[] = [];

function watch(env: Env): Env {
  const noted = { trips: 0, read: 0, written: 0, statements: 0, longestTripMs: 0, fileBytes: 0 };
  invocations.push(noted);
  const database = {
    prepare: (query: string) => env.DB.prepare(query),
    async batch(statements: D1PreparedStatement[]) {
      const startedAt = Date.now();
      const replies = await env.DB.batch(statements);
      noted.statements += statements.length;
      noted.longestTripMs = Math.max(noted.longestTripMs, Date.now() - startedAt);
      return replies;
    },
  };
  const files = {
    async get(key: string) {
      const object = await env.FILES.get(key);
      noted.fileBytes += object?.size ?? 0;
      return object;
    },
  };
  return { ...env, DB: metered(database as D1Database, noted), FILES: files as R2Bucket };
}

export default {
  fetch: (request, env, execution) =>
    new URL(request.url).pathname === "/invocations"
      ? Response.json(invocations.splice(0))
      : deployed.fetch(request, watch(env), execution),
} satisfies ExportedHandler<Env>;
