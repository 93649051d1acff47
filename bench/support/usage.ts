import type { Usage } from "../../src/local/meter.ts";

/** What a reply of the local Worker says that it cost. */
export function usageIn(header: string | null | undefined): Usage {
  const [, trips, read, written] =
    /trips=(\d+); read=(\d+); written=(\d+)/.exec(header ?? "") ?? [];
  if (trips === undefined) throw new Error("The reply has no X-D1-Usage header.");
  return { trips: Number(trips), read: Number(read), written: Number(written) };
}
