import { defineRefusals } from "../refusals.ts";

export const idempotencyRefusals = defineRefusals({
  idempotency_key_reused: ["conflict", "This Idempotency-Key was used for another request."],
  request_in_progress: ["conflict", "A request with this Idempotency-Key is still running."],
  already_done: [
    "conflict",
    "The request with this Idempotency-Key took effect, but its reply was lost.",
  ],
});
