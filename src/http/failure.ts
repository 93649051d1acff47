import { Refusal, type RefusalKind, refusals } from "../core/kernel/refusals.ts";
import { TooMuchForD1 } from "../platform/d1-limits.ts";
import { rootError, ServiceError } from "../platform/errors.ts";
import type { Logger } from "../platform/log.ts";
import { outageIn } from "../platform/outage.ts";
import { SettingsError } from "../platform/settings.ts";
import { SECOND } from "../platform/time.ts";

/** The status of a refusal for which an API has no other. */
export const STATUS_OF_KIND: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  unsupported: 415,
  throttled: 429,
  unavailable: 503,
};

/** What to tell the caller. Nothing means that the fault is ours: it is logged, and is a 500. */
export function explainFailure(log: Logger, error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof SettingsError) return refusals.not_configured({ message: error.message });
  if (error instanceof ServiceError) {
    log.warn("outside service failed", { cause: error.message });
    const { retryAfterMs } = error.failure;
    return refusals.service_unavailable({ message: error.message, retryAfterMs });
  }
  if (rootError(error) instanceof TooMuchForD1) {
    log.warn("too much for D1", { cause: rootError(error).message });
    return refusals.too_much_data();
  }
  const outage = outageIn(error);
  if (outage) {
    log.error("storage failed", outage, { binding: outage.binding });
    return refusals.storage_unavailable({ retryAfterMs: (outage.isBrief ? 1 : 10) * SECOND });
  }
  log.error("request failed", error);
  return undefined;
}

export function retryAfterHeader({ retryAfterMs }: Refusal): Record<string, string> {
  return retryAfterMs ? { "Retry-After": String(Math.ceil(retryAfterMs / SECOND)) } : {};
}
