import { isSame } from "./edit.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Difference {
  /** Such as `submittedAt` or `answers.school`. */
  field: string;
  from: unknown;
  to: unknown;
}

const asText = (at: number): string => new Date(at).toISOString();

/** What is set, by field, as the native API writes it. */
function flatten({ answers, extras, files, ...facts }: Partial<Snapshot>): Map<string, unknown> {
  const under = (parent: string, values: object = {}): [string, unknown][] =>
    Object.entries(values).map(([key, value]) => [`${parent}.${key}`, value]);
  const isSet = (value: unknown): boolean => Boolean(value) && !isSame(value, []);
  return new Map([
    ...Object.entries(facts)
      .filter(([field, value]) => field !== "editedAt" && isSet(value))
      .map(([field, value]): [string, unknown] => [
        field,
        field.endsWith("At") ? asText(value as number) : value,
      ]),
    ...under("answers", answers),
    ...under("extras", extras),
    ...Object.entries(files ?? {}).map(([kind, { name, size, uploadedAt }]): [string, unknown] => [
      `files.${kind}`,
      { name, size, uploadedAt: asText(uploadedAt) },
    ]),
  ]);
}

/** What changed between two versions. A null stands for nothing, or for a fact that is not set. */
export function differences(before: Partial<Snapshot>, after: Partial<Snapshot>): Difference[] {
  const [from, to] = [flatten(before), flatten(after)];
  return [...new Set([...to.keys(), ...from.keys()])]
    .map((field) => ({ field, from: from.get(field) ?? null, to: to.get(field) ?? null }))
    .filter((difference) => !isSame(difference.from, difference.to));
}
