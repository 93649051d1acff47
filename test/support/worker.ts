// The Worker under test: local mode, held to production's limits. The queue delivers to it too.
import local from "../../src/local/index.ts";
import { limitedDatabase } from "./limits/d1.ts";
import { limitedKv } from "./limits/kv.ts";
import { limitedQueue } from "./limits/queue.ts";

/** The bindings of one invocation. */
export const withinLimits = (env) => ({
  ...env,
  DB: env.DB && limitedDatabase(env.DB),
  KV: env.KV && limitedKv(env.KV),
  JOBS: env.JOBS && limitedQueue(env.JOBS),
});

export default {
  fetch: (request, env, execution) => local.fetch(request, withinLimits(env), execution),
  queue: (batch, env, execution) => local.queue(batch, withinLimits(env), execution),
  scheduled: (trigger, env, execution) => local.scheduled(trigger, withinLimits(env), execution),
};
