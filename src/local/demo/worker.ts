import { systemContext } from "../../core/kernel/context.ts";
import type { Env } from "../../platform/bindings.ts";
import { rootError } from "../../platform/errors.ts";
import { createRuntime } from "../../platform/runtime.ts";
import { seedDemo } from "./seed.ts";

/** The launcher runs this Worker once, on empty storage, before local mode opens its port. */
export default {
  async fetch(request, env, execution) {
    if (request.method !== "POST") return new Response(null, { status: 405 });
    try {
      await seedDemo(systemContext(createRuntime(env, execution, { database: env.DB })));
      return new Response(null, { status: 204 });
    } catch (error) {
      return new Response(rootError(error).stack, { status: 500 });
    }
  },
} satisfies ExportedHandler<Env>;
