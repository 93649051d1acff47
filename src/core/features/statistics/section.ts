import type { Results, Step } from "../../../platform/batch.ts";
import type { Statistics } from "./schema.ts";

/** The reads behind some of the statistics, left unsent so that all sections share a round trip. */
export interface Section<Key extends keyof Statistics> {
  reads: Step;
  /** A large event may take further trips here. */
  conclude(found: unknown): Promise<Pick<Statistics, Key>>;
}

export function section<const Reads extends readonly Step[], Part extends Partial<Statistics>>(
  reads: Reads,
  conclude: (found: Results<Reads>) => Part | Promise<Part>,
): { reads: Step; conclude(found: unknown): Promise<Part> } {
  return { reads, conclude: async (found) => conclude(found as Results<Reads>) };
}

/** A count for each of `keys`, zeros included. */
export function countsBy<Key extends string>(
  keys: readonly Key[],
  countOf: (key: Key) => number,
): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, countOf(key)])) as Record<Key, number>;
}
