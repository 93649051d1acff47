import { isRefusal } from "../data/api.ts";
import { changedFields, conflictsOf } from "../data/merge.ts";
import { NotSaved } from "./confirm.tsx";
import { askWhatToKeep, type Wording } from "./conflicts.tsx";

interface Saving<Resource, Fields> extends Wording {
  /** The resource as it was when the form was filled in from it. */
  seen: Resource;
  /** Its editable fields, in the shape of `typed`. */
  fieldsOf(resource: Resource): Fields;
  /** What the form holds now. Fields that equal those of `seen` are not sent. */
  typed: Partial<Fields>;
  read(): Promise<Resource>;
  /** Sends the changes with `base.version`. A route that takes a whole document lays them over `base`. */
  write(changes: Partial<Fields>, base: Resource): Promise<Resource>;
}

/**
 * Saves what the person changed, and gives the resource as it then is. If it was changed elsewhere
 * meanwhile, the changes are merged by field, and the person chooses where both changed the same one.
 * The result can differ from what was typed, so a form that stays open needs `key={resource.version}`.
 */
export async function saveChanges<Resource, Fields extends object>(
  saving: Saving<Resource, Fields>,
): Promise<Resource> {
  const { seen, fieldsOf, typed, read, write } = saving;
  const changes = changedFields(fieldsOf(seen), typed);
  if (Object.keys(changes).length === 0) return read();
  try {
    return await write(changes, seen);
  } catch (error) {
    if (!isRefusal(error, "version_conflict")) throw error;
  }
  const latest = await read();
  const settled = await settleConflicts(fieldsOf(seen), changes, fieldsOf(latest), saving);
  return saveChanges({ ...saving, seen: latest, typed: settled });
}

/** The changes made to `seen`, with the person's choice wherever `latest` has changed too. */
export async function settleConflicts<Fields extends object>(
  seen: Fields,
  changes: Partial<Fields>,
  latest: Fields,
  wording: Wording,
): Promise<Partial<Fields>> {
  const conflicts = conflictsOf(seen, changes, latest);
  const chosen = conflicts.length === 0 ? {} : await askWhatToKeep(conflicts, wording);
  if (!chosen) throw new NotSaved();
  return { ...changes, ...chosen };
}
