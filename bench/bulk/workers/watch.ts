// Notes what each request asks of D1 and R2. Unlike `X-D1-Usage`, it goes on while the body streams.
import { metered, type Usage } from "../../../src/local/meter.ts";
import type { Env } from "../../../src/platform/bindings.ts";
import type { Worker } from "../../../src/worker.ts";

export interface Invocation extends Usage {
  statements: number;
  longestTripMs: number;
  /** The size of the files that it has opened. */
  fileBytes: number;
}

const FILES_PER_SAMPLE = 5;

const invocations: Invocation[] = [];

function watch(env: Env): Env {
  const noted = { trips: 0, read: 0, written: 0, statements: 0, longestTripMs: 0, fileBytes: 0 };
  invocations.push(noted);
  // A busy workerd starves its inspector, so the Worker stands still while its memory is read.
  const sample = (): unknown => (env.GAUGE as Fetcher | undefined)?.fetch("http://gauge/");
  let opened = 0;
  const database = {
    prepare: (query: string) => env.DB.prepare(query),
    async batch(statements: D1PreparedStatement[]) {
      await sample();
      const startedAt = Date.now();
      const replies = await env.DB.batch(statements);
      noted.statements += statements.length;
      noted.longestTripMs = Math.max(noted.longestTripMs, Date.now() - startedAt);
      await sample();
      return replies;
    },
  };
  const files = {
    async get(key: string) {
      const object = await env.FILES.get(key);
      noted.fileBytes += object?.size ?? 0;
      if (++opened % FILES_PER_SAMPLE === 0) await sample();
      return object;
    },
  };
  return { ...env, DB: metered(database as D1Database, noted), FILES: files as R2Bucket };
}

/** `GET /invocations` gives the notes that have been made since it was last asked. */
export function watched(fetch: Worker["fetch"]): Pick<Worker, "fetch"> {
  return {
    fetch: async (request, env, execution) =>
      new URL(request.url).pathname === "/invocations"
        ? Response.json(invocations.splice(0))
        : fetch(request, watch(env), execution),
  };
}
