import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { useEvent } from "../../data/event.tsx";
import { Select } from "../../ui/fields.tsx";

/** The chosen track is in the address, so that a track's results can be linked to. */
export function useTrack(): string | undefined {
  return useLocation().query.track || undefined;
}

export function TrackChoice({ all }: { all: string }): VNode | null {
  const { prizeTracks } = useEvent().event;
  const { path, route } = useLocation();
  const chosen = useTrack();
  if (prizeTracks.length === 0) return null;
  return (
    <Select
      name="track"
      label="Track"
      options={[["", all], ...prizeTracks]}
      value={chosen}
      onChange={(track) => route(track ? `${path}?${new URLSearchParams({ track })}` : path, true)}
    />
  );
}
