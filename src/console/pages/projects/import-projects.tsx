import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Output } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Badge, Notice } from "../../ui/display.tsx";
import { Checkbox } from "../../ui/fields.tsx";
import { Field } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";

type Report = Output<"importProjects">;

const SKIPPED: Readonly<Record<Report["skipped"][number]["reason"], string>> = {
  draft: "Left out: a draft",
  hidden: "Left out: hidden",
  untitled: "Left out: no title",
  noUrl: "Left out: no address",
};

function Preview({ report }: { report: Report }): VNode {
  const { created, updated, unchanged, skipped, newTracks } = report;
  const rows = [...report.projects, ...skipped].sort((a, b) => a.line - b.line);
  return (
    <>
      <Notice>
        {created} new, {updated} changed, {unchanged} unchanged, {skipped.length} left out.
        {newTracks.length > 0 && ` New prize tracks: ${newTracks.join(", ")}.`}
      </Notice>
      <div class="short-table">
        <Table
          label="Projects in the file"
          rows={rows}
          keyOf={({ line }) => line}
          empty="The file has no projects"
          columns={[
            { header: "Line", cell: ({ line }) => line },
            { header: "Project", cell: ({ title }) => title },
            {
              header: "Outcome",
              cell: (row) =>
                "reason" in row ? (
                  <Badge tone="warning">{SKIPPED[row.reason]}</Badge>
                ) : (
                  <Badge tone={row.outcome === "unchanged" ? "neutral" : "good"}>
                    {inWords(row.outcome)}
                  </Badge>
                ),
            },
          ]}
        />
      </div>
    </>
  );
}

export function ImportProjects(props: { onDone(): Promise<void>; onClose(): void }): VNode {
  const { at, setEvent } = useEvent();
  const [file, setFile] = useState<File>();
  const [includeHidden, setIncludeHidden] = useState(false);
  const preview = useLoad(
    async () => file && api.importProjects({ ...at, file, query: { includeHidden, dryRun: true } }),
    [file, includeHidden],
  );

  async function run(chosen: File): Promise<void> {
    const done = await api.importProjects({ ...at, file: chosen, query: { includeHidden } });
    toast(`${counted(done.created, "project")} added, ${done.updated} changed.`);
    // The file may have brought new prize tracks.
    setEvent(await api.getEvent(at));
    await props.onDone();
    props.onClose();
  }

  return (
    <Dialog title="Import from Devpost" wide onClose={props.onClose}>
      <Field
        name="file"
        label="Devpost's projects export"
        help="Import it again for late entries: tables and judgements stay."
      >
        {(control) => (
          <input
            {...control}
            type="file"
            accept=".csv,.tsv,.xlsx"
            onChange={(event) => setFile(event.currentTarget.files?.[0])}
          />
        )}
      </Field>
      <Checkbox
        name="includeHidden"
        label="Include projects that are hidden on Devpost"
        value={includeHidden}
        onChange={setIncludeHidden}
      />
      {file && (
        <Loaded of={preview}>
          {(report) =>
            report && (
              <>
                <Preview report={report} />
                <div class="row">
                  <Button
                    look="primary"
                    disabled={preview.busy || report.created + report.updated === 0}
                    onClick={() => run(file)}
                  >
                    Import {counted(report.created + report.updated, "project")}
                  </Button>
                </div>
              </>
            )
          }
        </Loaded>
      )}
    </Dialog>
  );
}
