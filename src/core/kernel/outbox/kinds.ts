import type { jobs } from "./tables.ts";

/** The name of a kind of job. Its type remembers the payload, so that both ends agree on it. */
export type JobKind<Payload = object> = string & { readonly payload?: Payload };

export type Job<Payload = object> = Omit<typeof jobs.$inferSelect, "payload"> & {
  payload: Payload;
};
