import type { VNode } from "preact";
import { api, type Output } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatInstant, formatNumber } from "../../data/format.ts";
import { useLive } from "../../data/use-live.ts";
import { Bars } from "../../ui/bars.tsx";
import { Button } from "../../ui/button.tsx";
import { Card, Figure, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";

const REFRESH_MS = 15_000;

function Report({ progress }: { progress: Output<"getJudgingProgress"> }): VNode {
  const { timeZone } = useEvent().event;
  const { open, comparisons, coverage, judges, absences } = progress;
  const total = coverage.reduce((sum, { projects }) => sum + projects, 0);
  const unseen = coverage.find(({ timesSeen }) => timesSeen === 0)?.projects ?? 0;
  return (
    <>
      <div class="figures">
        <Figure label="Judging is">{open ? "Open" : "Closed"}</Figure>
        <Figure label="Projects seen">
          {total - unseen} of {total}
        </Figure>
        <Figure label="Comparisons">{formatNumber(comparisons)}</Figure>
        <Figure label="Judges">{judges.length}</Figure>
      </div>
      {total > 0 && (
        <Card title="Projects by how often they were seen">
          <Bars
            whole={total}
            bars={coverage.map(({ timesSeen, projects }) => ({
              label: counted(timesSeen, "judge"),
              count: projects,
            }))}
          />
        </Card>
      )}
      <h2>Judges</h2>
      <Table
        label="Judges"
        rows={judges}
        keyOf={({ accountId }) => accountId}
        empty="No judge has started"
        columns={[
          { header: "Judge", cell: ({ email }) => email },
          { header: "Seen", numeric: true, cell: ({ seen }) => seen },
          { header: "Skipped", numeric: true, cell: ({ skipped }) => skipped },
          {
            header: "At a table since",
            cell: ({ currentProjectId, assignedAt }) =>
              currentProjectId && assignedAt
                ? formatInstant(assignedAt, timeZone)
                : "Not at a table",
          },
        ]}
      />
      <h2>Teams not at their table</h2>
      <Table
        label="Absences"
        rows={absences}
        keyOf={({ projectId }) => projectId}
        empty="No team has been reported absent"
        columns={[
          { header: "Table", cell: ({ tableNumber }) => tableNumber ?? "None" },
          { header: "Project", cell: ({ title }) => title },
          { header: "Reports", numeric: true, cell: ({ reports }) => reports },
          { header: "Last reported", cell: (row) => formatInstant(row.lastReportedAt, timeZone) },
        ]}
      />
    </>
  );
}

export default function Progress(): VNode {
  const { at, may, setEvent } = useEvent();
  const progress = useLive(() => api.getJudgingProgress(at), [], { everyMs: REFRESH_MS });
  const isOpen = progress.value?.open;

  async function toggle(): Promise<void> {
    setEvent(await api.updateEvent({ ...at, body: { settings: { judgingOpen: !isOpen } } }));
    await progress.reload();
  }

  const canToggle = isOpen !== undefined && may("events:manage");
  return (
    <>
      <PageHeader
        title="Judging"
        actions={
          canToggle && (
            <Button look="primary" onClick={toggle}>
              {isOpen ? "Close judging" : "Open judging"}
            </Button>
          )
        }
      >
        Judges walk from table to table, and compare each project with the one before.
      </PageHeader>
      <Loaded of={progress}>{(value) => <Report progress={value} />}</Loaded>
    </>
  );
}
