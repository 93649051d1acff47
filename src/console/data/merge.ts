// Merging field by field. It uses nothing of the browser, so tests run it against the Worker.

/** A field that was changed both here and elsewhere, to different values. */
export interface Conflict<Value = unknown> {
  key: string;
  mine: Value;
  theirs: Value;
}

function inFixedOrder(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Equal as JSON. A missing value is the same as null. */
export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a ?? null, inFixedOrder) === JSON.stringify(b ?? null, inFixedOrder);
}

/** The fields of `typed` that differ from `seen`. */
export function changedFields<Fields extends object>(
  seen: Fields,
  typed: Partial<Fields>,
): Partial<Fields> {
  const changed = Object.entries(typed).filter(
    ([key, value]) => value !== undefined && !isSame(value, seen[key as keyof Fields]),
  );
  return Object.fromEntries(changed) as Partial<Fields>;
}

/** The changes made to `seen` that would overwrite something else in `latest`. */
export function conflictsOf<Fields extends object>(
  seen: Fields,
  changes: Partial<Fields>,
  latest: Fields,
): Conflict[] {
  return Object.entries(changedFields(latest, changes))
    .filter(([key]) => !isSame(seen[key as keyof Fields], latest[key as keyof Fields]))
    .map(([key, mine]) => ({ key, mine, theirs: latest[key as keyof Fields] ?? null }));
}
