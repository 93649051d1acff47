import type { Context as HonoContext } from "hono";
import type { Runtime } from "../platform/runtime.ts";

export interface HttpEnv {
  Bindings: Runtime;
}

/** One request and its reply in the making. `env` is the request's `Runtime`. */
export type Exchange = HonoContext<HttpEnv>;

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
