export interface ServiceFailure {
  /** Whether the same call may succeed later. */
  retryable: boolean;
  /** The service is well, but wants fewer calls. That costs a job none of its attempts. */
  throttled?: boolean;
  /** How long the service asked us to wait. */
  retryAfterMs?: number;
  /** The HTTP status, where the service answered. */
  status?: number;
  /** The service's own name for the failure. */
  reason?: string;
}

/** An outside service failed or refused. The message is safe to log and to show to staff. */
export class ServiceError extends Error {
  readonly service: string;
  readonly failure: ServiceFailure;

  constructor(service: string, message: string, failure: ServiceFailure) {
    super(`${service}: ${message}`);
    this.name = "ServiceError";
    this.service = service;
    this.failure = failure;
  }
}

/** The error under drizzle's wrapper, whose own message holds the query's bound values. */
export function rootError(thrown: unknown): Error {
  if (!(thrown instanceof Error)) return new Error(String(thrown));
  return "query" in thrown && "params" in thrown ? rootError(thrown.cause) : thrown;
}
