import { defineRefusals } from "../refusals.ts";

export const outboxRefusals = defineRefusals({
  job_not_found: ["not_found", "There is no such job."],
  job_not_retryable: ["conflict", "This job is running or done."],
});
