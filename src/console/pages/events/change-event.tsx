import { api, type Schemas } from "../../data/api.ts";
import { counted } from "../../data/format.ts";
import { confirm, NotSaved } from "../../ui/confirm.tsx";
import { Consequences } from "../../ui/consequences.tsx";

const SETTINGS = "settings.";

const ONE = { people: "person", teams: "team", projects: "project" };

/** Where as many lines are new as have gone, they are taken as rewordings, in their order. */
function renamesBetween(before: string[], after: unknown): { from: string; to: string }[] {
  if (!Array.isArray(after)) return [];
  const gone = before.filter((track) => !after.includes(track));
  const added = [...new Set<string>(after)].filter((track) => !before.includes(track));
  if (gone.length !== added.length) return [];
  return gone.map((from, index) => ({ from, to: added[index] ?? from }));
}

/** Saves changes, named like `seats` or `settings.rankBy`, after asking with their consequences. */
export async function changeEvent(
  changes: Record<string, unknown>,
  base: Schemas.Event,
): Promise<Schemas.Event> {
  const named = Object.entries(changes);
  const settings = named
    .filter(([name]) => name.startsWith(SETTINGS))
    .map(([name, value]) => [name.slice(SETTINGS.length), value]);
  const body = {
    ...Object.fromEntries(named.filter(([name]) => !name.startsWith(SETTINGS))),
    settings: Object.fromEntries(settings),
    renamedTracks: renamesBetween(base.prizeTracks, changes["settings.prizeTracks"]),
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
