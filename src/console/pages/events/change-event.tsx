import { api, type Schemas } from "../../data/api.ts";
import { counted } from "../../data/format.ts";
import { confirm, NotSaved } from "../../ui/confirm.tsx";
import { Consequences } from "../../ui/consequences.tsx";
import type { Worded } from "../../ui/wording-list.tsx";

const SETTINGS = "settings.";

const ONE = { people: "person", teams: "team", projects: "project" };

/** The rewordings that still lead from a track that goes to one that is new. */
function renamesOf(
  tracks: readonly Worded[],
  before: string[],
  after: unknown,
): { from: string; to: string }[] {
  if (!Array.isArray(after)) return [];
  const goes = (track: string): boolean => before.includes(track) && !after.includes(track);
  const isNew = (track: string): boolean => after.includes(track) && !before.includes(track);
  return tracks
    .filter(({ value, label }) => goes(value) && isNew(label))
    .map(({ value, label }) => ({ from: value, to: label }));
}

/** Saves changes, named like `seats` or `settings.rankBy`, after asking with their consequences. */
export async function changeEvent(
  changes: Record<string, unknown>,
  base: Schemas.Event,
  tracks: readonly Worded[],
): Promise<Schemas.Event> {
  const named = Object.entries(changes);
  const settings = named
    .filter(([name]) => name.startsWith(SETTINGS))
    .map(([name, value]) => [name.slice(SETTINGS.length), value]);
  const body = {
    ...Object.fromEntries(named.filter(([name]) => !name.startsWith(SETTINGS))),
    settings: Object.fromEntries(settings),
    renamedTracks: renamesOf(tracks, base.prizeTracks, changes["settings.prizeTracks"]),
    version: base.version,
  };
  const request = { event: base.slug, body };
  const { warnings = [], consequences = [] } = await api.updateEvent({
    ...request,
    query: { dryRun: true },
  });
  const items = [
    ...warnings,
    ...consequences.map(({ message, affected }) => ({
      ...affected,
      message,
      howMany: affected && counted(affected.count, ONE[affected.unit], affected.unit),
    })),
  ];
  const question = {
    title: "Save these settings?",
    detail: <Consequences items={items} />,
    action: "Save",
    danger: warnings.length > 0 || consequences.some(({ code }) => code === "data_erased"),
  };
  if (items.length > 0 && !(await confirm(question))) throw new NotSaved();
  return api.updateEvent(request);
}
