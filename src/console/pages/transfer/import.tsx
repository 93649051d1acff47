import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Notice, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { ImportOptions, type Options } from "./import-options.tsx";
import { ImportReport } from "./import-report.tsx";
import { type Columns, Mapping } from "./mapping.tsx";
import { SpreadsheetField } from "./spreadsheet-field.tsx";

interface Props {
  file: File;
  forms: readonly Schemas.Form[];
  onImported(report: Schemas.ImportReport): void;
}

function Preview({ file, forms, onImported }: Props): VNode {
  const { at } = useEvent();
  const [options, setOptions] = useState<Options>({});
  const [columns, setColumns] = useState<Columns>({});
  const [mapping, setMapping] = useState<Schemas.ImportReport["mapping"]>();
  const query = { ...options, columns: JSON.stringify(columns) };
  const preview = useLoad(async () => {
    const report = await api.importRegistrations({
      ...at,
      file,
      query: { ...query, dryRun: true },
    });
    // Kept apart from the report, so that a refused mapping can still be corrected.
    setMapping(report.mapping);
    return report;
  }, [options, columns]);

  async function run({ created, updated, failed }: Schemas.ImportReport["counts"]): Promise<void> {
    const isSure = await confirm({
      title: `Import ${counted(created + updated, "row")}?`,
      detail: `${created} new, ${updated} updated and ${failed} left out. ${
        options.notify ? "Each new person gets a mail." : "Nobody gets a mail."
      }`,
      action: "Import",
    });
    if (isSure) onImported(await api.importRegistrations({ ...at, file, query }));
  }

  function changeOptions(changed: Options): void {
    if (changed.form !== options.form || changed.sheet !== options.sheet) setColumns({});
    setOptions(changed);
  }

  const form =
    forms.find(({ key }) => key === options.form) ?? forms.find(({ kind }) => kind === "hacker");
  return (
    <>
      <ImportOptions forms={forms} options={options} onChange={changeOptions} />
      <Mapping
        found={mapping}
        form={form}
        columns={columns}
        isRefused={preview.error !== undefined}
        onChange={setColumns}
      />
      <h2>Preview</h2>
      <Loaded of={preview}>
        {(report) => {
          const count = report.counts.created + report.counts.updated;
          return (
            <>
              <ImportReport report={report} forms={forms} />
              <div class="row">
                <Button
                  look="primary"
                  disabled={preview.busy || count === 0}
                  onClick={() => run(report.counts)}
                >
                  Import {counted(count, "row")}
                </Button>
                {preview.busy && <span class="muted">Checking again…</span>}
              </div>
            </>
          );
        }}
      </Loaded>
    </>
  );
}

export default function Import(): VNode {
  const { at, pathTo } = useEvent();
  const forms = useLoad(() => api.listForms(at), []);
  const [chosen, setChosen] = useState<{ file: File | undefined; times: number }>();
  const [done, setDone] = useState<Schemas.ImportReport>();

  function choose(file: File | undefined): void {
    setDone(undefined);
    setChosen({ file, times: (chosen?.times ?? 0) + 1 });
  }

  return (
    <>
      <PageHeader title="Import">
        Bring in applications from another form. Nothing is stored until you have seen a preview.
      </PageHeader>
      <Card>
        <SpreadsheetField
          help="CSV or Excel, up to 20 MB, with a row of headers and a column of email addresses."
          onChoose={choose}
        />
      </Card>
      <Loaded of={forms}>
        {({ items }) =>
          done ? (
            <>
              <Notice tone="good">
                Imported {counted(done.counts.created + done.counts.updated, "row")}.{" "}
                <a href={pathTo("/manage/registrations")}>See the registrations</a>
              </Notice>
              <ImportReport report={done} forms={items} />
            </>
          ) : (
            chosen?.file && (
              <Preview key={chosen.times} file={chosen.file} forms={items} onImported={setDone} />
            )
          )
        }
      </Loaded>
    </>
  );
}
