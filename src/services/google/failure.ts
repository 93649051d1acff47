import * as z from "zod";
import type { Explanation } from "../http.ts";

const failure = z.object({
  error: z.object({
    message: z.string(),
    status: z.string().optional(),
    errors: z.array(z.object({ reason: z.string() })).optional(),
  }),
});

export function explainGoogleFailure(body: unknown): Explanation | undefined {
  // An API that streams its reply sends even a failure as an element of the list.
  const { data } = failure.safeParse(Array.isArray(body) ? body.at(-1) : body);
  if (!data) return undefined;
  const { message, status, errors } = data.error;
  const reason = errors?.[0]?.reason ?? status;
  // A rate limit may come as a 403.
  const isLimit = /rateLimitExceeded|quotaExceeded/i.test(reason ?? "");
  return { message, reason, ...(isLimit && { retryable: true, throttled: true }) };
}
