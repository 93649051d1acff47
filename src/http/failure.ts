import { Refusal } from "../core/refusals.ts";
import { ServiceError } from "../platform/errors.ts";
import type { Logger } from "../platform/log.ts";
import { SettingsError } from "../platform/settings.ts";
import { SECOND } from "../platform/time.ts";

/** What to tell the caller. Nothing means that the fault is ours: it is logged, and is a 500. */
export function explainFailure(log: Logger, error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof SettingsError)
    return new Refusal("not_configured", { message: error.message });
  if (error instanceof ServiceError) {
    log.warn("outside service failed", { cause: error.message });
    const { retryAfterMs } = error.failure;
    return new Refusal("service_unavailable", { message: error.message, retryAfterMs });
  }
  log.error("request failed", error);
  return undefined;
}

export function retryAfterHeader({ retryAfterMs }: Refusal): Record<string, string> {
  return retryAfterMs ? { "Retry-After": String(Math.ceil(retryAfterMs / SECOND)) } : {};
}
