import type { VNode } from "preact";
import { api, isRefusal, type Output } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { formatNumber } from "../../data/format.ts";
import { usePaged } from "../../data/use-load.ts";
import { Empty, PageHeader } from "../../ui/display.tsx";
import { Loaded, ShowMore } from "../../ui/loaded.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { Makers } from "../projects/project-card.tsx";
import { TrackChoice, useTrack } from "../projects/track-choice.tsx";

const PODIUM = 3;

const COLUMNS: Column<Output<"getLeaderboard">["items"][number]>[] = [
  {
    header: "Place",
    cell: ({ place }) => (
      <span class={place !== null && place <= PODIUM ? "place podium" : "place"}>
        {place ?? "–"}
      </span>
    ),
  },
  {
    header: "Project",
    cell: ({ project }) => (
      <>
        <strong>{project.title || "No title"}</strong>
        <Makers of={project} />
      </>
    ),
  },
  { header: "Points", numeric: true, cell: ({ points }) => formatNumber(points) },
];

export default function Leaderboard(): VNode {
  const { at } = useEvent();
  const track = useTrack();
  const board = usePaged(
    (cursor) => api.getLeaderboard({ ...at, query: { track, cursor } }),
    [track],
  );
  return (
    <div class="readable stack">
      <PageHeader title="Leaderboard" actions={<TrackChoice all="Overall" />} />
      {isRefusal(board.error, "leaderboard_not_published") ? (
        <Empty title="The results are not out yet">They appear here after judging.</Empty>
      ) : (
        <Loaded of={board}>
          {({ items }) => (
            <Table
              label="Places"
              rows={items}
              keyOf={({ project }) => project.id}
              columns={COLUMNS}
              empty="No project was placed here"
            />
          )}
        </Loaded>
      )}
      <ShowMore of={board} />
    </div>
  );
}
