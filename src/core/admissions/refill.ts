import type { JobHandler } from "../outbox/run.ts";

export const refillWaitlists: JobHandler<"waitlist.refill"> = async () => new Map();
