// The local Worker, with a tally of all that Cloudflare would bill for.
import worker from "../../src/local/index.ts";
import { metered } from "../../src/local/meter.ts";
import type { Env, WakeUp } from "../../src/platform/bindings.ts";
import { type Bill, NOTHING } from "./bill.ts";

const bill: Bill = { ...NOTHING };
let jobRuns = 0;

/** Writing, reading and deleting a message are an operation each. */
const OPERATIONS_PER_MESSAGE = 3;

function counting<Store extends object>(store: Store, count: (method: string) => void): Store {
  return new Proxy(store, {
    get:
      (_, method) =>
      (...args: unknown[]) => {
        count(String(method));
        return Reflect.apply(Reflect.get(store, method) as () => unknown, store, args);
      },
  });
}

function tallied(env: Env): Env {
  const database = {
    prepare: (query: string) => env.DB.prepare(query),
    async batch(statements: D1PreparedStatement[]) {
      const replies = await env.DB.batch(statements);
      for (const { meta } of replies) {
        bill.rowsRead += meta.rows_read;
        bill.rowsWritten += meta.rows_written;
        bill.databaseBytes = meta.size_after;
      }
      return replies;
    },
  };
  return {
    ...env,
    DB: database as D1Database,
    KV: counting(env.KV, (method) => bill[method.startsWith("get") ? "kvReads" : "kvWrites"]++),
    FILES: counting(env.FILES, (method) => bill[/put|list/.test(method) ? "r2A" : "r2B"]++),
    JOBS: counting(env.JOBS, () => (bill.queueOperations += OPERATIONS_PER_MESSAGE)),
  };
}

/** Only a request is metered by local mode, which is what turns each query into a batch. */
const inBatches = (env: Env): Env => ({
  ...env,
  DB: metered(env.DB, { trips: 0, read: 0, written: 0 }),
});

export default {
  fetch(request, env, execution) {
    if (new URL(request.url).pathname === "/bill") return Response.json({ ...bill, jobRuns });
    bill.requests += 1;
    return worker.fetch(request, tallied(env), execution);
  },
  async queue(batch, env, execution) {
    bill.requests += 1;
    jobRuns += 1;
    try {
      await worker.queue(batch, inBatches(tallied(env)), execution);
    } finally {
      jobRuns -= 1;
    }
  },
  scheduled(trigger, env, execution) {
    bill.requests += 1;
    return worker.scheduled(trigger, inBatches(tallied(env)), execution);
  },
} satisfies ExportedHandler<Env, WakeUp>;
