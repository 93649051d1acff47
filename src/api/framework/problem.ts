import { STATUS_CODES } from "node:http";
import * as z from "zod";
import type { Refusal } from "../../core/kernel/refusals.ts";
import { retryAfterHeader, STATUS_OF_KIND } from "../../http/failure.ts";

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe("Stable. Branch on this, not on `detail`."),
    detail: z.string(),
    errors: z
      .array(z.object({ field: z.string(), code: z.string(), message: z.string() }))
      .optional(),
    requestId: z.string().optional(),
  })
  .meta({ id: "Problem" });

type Problem = z.output<typeof problemSchema>;

/** The RFC 9457 reply for a refusal; with none, for a fault of ours. */
export function problemResponse(refusal: Refusal | undefined, requestId?: string): Response {
  const status = refusal ? STATUS_OF_KIND[refusal.kind] : 500;
  const problem: Problem = {
    type: "about:blank",
    title: STATUS_CODES[status] ?? "Error",
    status,
    code: refusal?.code ?? "internal_error",
    detail: refusal?.message ?? "Something went wrong on our side. The log has this request's id.",
    ...(refusal?.errors.length && { errors: [...refusal.errors] }),
    requestId,
  };
  return Response.json(problem, {
    status,
    headers: {
      "Content-Type": "application/problem+json",
      ...(status === 401 && { "WWW-Authenticate": "Bearer" }),
      ...(refusal && retryAfterHeader(refusal)),
    },
  });
}
