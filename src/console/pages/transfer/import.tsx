import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useLoad, usePaged } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Card, Notice, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { type Choices, ImportPreview, sizeOf } from "./import-preview.tsx";
import { ImportReport } from "./import-report.tsx";
import { PastImports } from "./past-imports.tsx";
import { Removals } from "./people-tables.tsx";
import { SpreadsheetField } from "./spreadsheet-field.tsx";

const AT_FIRST: Choices = { options: { remembered: true }, columns: {} };

export default function Import(): VNode {
  const { at, pathTo } = useEvent();
  const forms = useLoad(() => api.listForms(at), []);
  const imports = usePaged((cursor) => api.listImports({ ...at, query: { cursor } }), []);
  const [chosen, setChosen] = useState<{ file: File | undefined; times: number }>();
  const [choices, setChoices] = useState(AT_FIRST);
  const [done, setDone] = useState<Schemas.ImportReport>();

  function choose(file: File | undefined): void {
    setDone(undefined);
    // A mended file keeps its name, and should be read as before.
    if (file?.name !== chosen?.file?.name) setChoices(AT_FIRST);
    else if (done)
      setChoices({
        options: { ...choices.options, ...AT_FIRST.options, corrects: undefined },
        columns: {},
      });
    setChosen({ file, times: (chosen?.times ?? 0) + 1 });
  }

  function sent(report?: Schemas.ImportReport): void {
    setDone(report);
    void imports.reload();
  }

  function undone(): Promise<void> {
    if (done) setChosen(undefined);
    setDone(undefined);
    setChoices({ ...choices, options: { ...choices.options, corrects: undefined } });
    return imports.reload();
  }

  function correct({ id }: Schemas.ImportReport): void {
    setChoices({ ...choices, options: { ...choices.options, corrects: id ?? undefined } });
    setDone(undefined);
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
        {({ items }) => (
          <>
            {done && (
              <>
                <Notice tone="good">
                  <div class="heading">
                    <span>
                      {done.correction
                        ? "Corrected the import."
                        : `Imported ${counted(sizeOf(done), "row")}.`}{" "}
                      <a href={pathTo("/manage/registrations")}>See the registrations</a>
                    </span>
                    <Button small onClick={() => correct(done)}>
                      Change the matches
                    </Button>
                  </div>
                </Notice>
                <ImportReport report={done} forms={items} />
                {done.correction && <Removals of={done.correction} done />}
              </>
            )}
            {!done && chosen?.file && (
              <ImportPreview
                key={chosen.times}
                file={chosen.file}
                forms={items}
                imports={imports.value?.items ?? []}
                choices={choices}
                onChange={setChoices}
                onSent={sent}
              />
            )}
            <PastImports imports={imports} forms={items} onUndone={undone} />
          </>
        )}
      </Loaded>
    </>
  );
}
