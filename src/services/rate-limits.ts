import { ServiceError } from "../platform/errors.ts";
import { SECOND } from "../platform/time.ts";

/** By bucket, when its calls are allowed again. It lasts as long as the isolate. */
const closedUntil = new Map<string, number>();

/** So many other calls may be under way, and the reply has not counted them. */
const UNDER_WAY = 4;

/** Throws as the service would, without the call being made. */
export function requireAllowance(service: string, bucket: string): void {
  const wait = (closedUntil.get(bucket) ?? 0) - Date.now();
  if (wait <= 0) return void closedUntil.delete(bucket);
  const failure = { retryable: true, throttled: true, retryAfterMs: wait };
  throw new ServiceError(service, "allows no more calls for now", failure);
}

/** Closes the bucket until it is reset, once the reply's `X-RateLimit-Remaining` is all but used. */
export function noteAllowance(bucket: string, { headers }: Response): void {
  const remaining = Number(headers.get("x-ratelimit-remaining") ?? Infinity);
  const seconds = Number(headers.get("x-ratelimit-reset-after"));
  if (remaining <= UNDER_WAY && seconds > 0) closedUntil.set(bucket, Date.now() + seconds * SECOND);
}
