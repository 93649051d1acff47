import type { Context as HonoContext } from "hono";
import type { Context } from "../core/kernel/context.ts";
import type { Runtime } from "../platform/runtime.ts";

export interface HttpEnv {
  Bindings: Runtime;
  /** Set by the first middleware of a native route. */
  Variables: { ctx: Context };
}

/** One request and its reply in the making. `env` is the request's `Runtime`. */
export type Exchange = HonoContext<HttpEnv>;

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
