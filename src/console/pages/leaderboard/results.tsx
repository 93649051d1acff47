import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Output } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatInstant } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Badge, Notice, PageHeader } from "../../ui/display.tsx";
import { Select, TextField } from "../../ui/fields.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { actionsColumn, RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { Table } from "../../ui/table.tsx";

type Standing = Output<"getStandings">["items"][number];

const titleOf = ({ project }: Standing): string => project.title || "No project entered";

export default function Results(): VNode {
  const { at, event } = useEvent();
  const [track, setTrack] = useState<string>();
  const standings = useLoad(() => api.getStandings({ ...at, query: { track } }), [track]);
  const [placed, setPlaced] = useState<Standing>();
  const publishedAt = standings.value?.publishedAt;
  const tracks = event.settings?.prizeTracks ?? [];

  async function publish(): Promise<void> {
    const { items } = await api.getStandings(at);
    const stillOpen = event.settings?.judgingOpen ? " Judging is still open." : "";
    const detail = `Anyone will see the places of ${counted(items.length, "project")}, in every track, and their makers get their points.${stillOpen}`;
    if (!(await confirm({ title: "Publish the results?", detail, action: "Publish" }))) return;
    await api.publishLeaderboard(at);
    await standings.reload();
  }

  async function unpublish(): Promise<void> {
    const detail = "The leaderboard is hidden, and its points are taken back.";
    if (
      !(await confirm({
        title: "Take the results down?",
        detail,
        action: "Take down",
        danger: true,
      }))
    )
      return;
    await api.unpublishLeaderboard(at);
    await standings.reload();
  }

  async function place({ project }: Standing, chosen: number | null): Promise<void> {
    await api.updateStandings({
      ...at,
      body: { track, places: [{ projectId: project.id, place: chosen }] },
    });
    await standings.reload();
  }

  return (
    <>
      <PageHeader
        title="Results"
        actions={
          <>
            {publishedAt && <Button onClick={unpublish}>Take down</Button>}
            <Button look="primary" disabled={!standings.value?.items.length} onClick={publish}>
              {publishedAt ? "Publish again" : "Publish results"}
            </Button>
          </>
        }
      >
        Worked out from the judges' comparisons. Only staff see them until you publish.
      </PageHeader>
      {publishedAt && (
        <Notice tone="good">
          Published {formatInstant(publishedAt, event.timeZone)}. Later changes show once you
          publish again.
        </Notice>
      )}
      {tracks.length > 0 && (
        <div class="row">
          <Select
            name="track"
            label="Track"
            options={[["", "Overall"], ...tracks]}
            value={track}
            onChange={(name) => setTrack(name || undefined)}
          />
        </div>
      )}
      <Loaded of={standings}>
        {({ items }) => (
          <Table<Standing>
            label="Standings"
            rows={items}
            keyOf={({ project }) => project.id}
            empty="No projects to rank"
            columns={[
              {
                header: "Place",
                cell: (row) => (
                  <>
                    {row.place ?? "None"}{" "}
                    {row.overridden && <Badge tone="accent">Set by staff</Badge>}
                  </>
                ),
              },
              {
                header: "Project",
                cell: (row) => <TwoLines main={titleOf(row)}>{row.project.teamName}</TwoLines>,
              },
              { header: "Table", numeric: true, cell: ({ project }) => project.tableNumber },
              { header: "Seen", numeric: true, cell: ({ timesSeen }) => timesSeen },
              {
                header: "Won–lost",
                numeric: true,
                cell: ({ wins, losses }) => `${wins}–${losses}`,
              },
              { header: "Strength", numeric: true, cell: ({ strength }) => strength?.toFixed(2) },
              actionsColumn((row) => (
                <RowAction on={`for ${titleOf(row)}`} onClick={() => setPlaced(row)}>
                  Set place
                </RowAction>
              )),
            ]}
          />
        )}
      </Loaded>
      {placed && (
        <FormDialog
          title={titleOf(placed)}
          onSubmit={({ number }) => place(placed, number("places.0.place"))}
          onClose={() => setPlaced(undefined)}
        >
          <TextField
            name="places.0.place"
            label={`Place ${track ? `in ${track}` : "overall"}`}
            type="number"
            help="Leave it empty to let the comparisons decide."
            value={placed.overridden ? String(placed.place) : ""}
          />
        </FormDialog>
      )}
    </>
  );
}
