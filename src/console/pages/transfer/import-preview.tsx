import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card, Notice } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { toast } from "../../ui/toast.tsx";
import { ImportOptions, type Options } from "./import-options.tsx";
import { ImportReport } from "./import-report.tsx";
import { type Columns, Mapping, withMatches } from "./mapping.tsx";
import { importInWords } from "./past-imports.tsx";
import { Changes, Removals, Samples } from "./people-tables.tsx";

/** All that the organiser has said about a file. */
export interface Choices {
  options: Options;
  columns: Columns;
}

type Answer = Schemas.ImportDoubt["answers"][number]["options"];

function Doubts({
  doubts,
  onAnswer,
}: {
  doubts: Schemas.ImportDoubt[];
  onAnswer(answer: Answer): void;
}): VNode | null {
  if (doubts.length === 0) return null;
  return (
    <Card title="Please check">
      {doubts.map(({ message, answers }, index) => (
        <div key={index} class="stack tight">
          <p>{message}</p>
          <div class="row">
            {answers.map(({ label, options }, place) => (
              <Button key={place} onClick={() => onAnswer(options)}>
                {label}
              </Button>
            ))}
          </div>
        </div>
      ))}
    </Card>
  );
}

/** How many people an import adds, changes or removes. */
export function sizeOf({ counts, correction }: Schemas.ImportReport): number {
  return counts.created + counts.updated + (correction?.removed ?? 0) + (correction?.restored ?? 0);
}

const effectOf = ({ counts, correction, preview }: Schemas.ImportReport): string =>
  JSON.stringify([counts, correction, preview?.changes.fields]);

function Hints({
  report,
  onOption,
}: {
  report: Schemas.ImportReport;
  onOption(options: Options): void;
}): VNode {
  const { timeZone } = useEvent().event;
  const { correction, differing, unused, counts } = report;
  const isIdle = sizeOf(report) === 0;
  const dropped = unused.filter(({ rows }) => rows > 0);
  return (
    <>
      {correction && (
        <Notice>
          {isIdle
            ? `You imported ${importInWords(correction.of, timeZone)}, and this would change nothing. To correct that import, change a match above.`
            : `This corrects the import of ${importInWords(correction.of, timeZone)}. What anyone has changed since then stays.`}
        </Notice>
      )}
      {differing > 0 && (
        <Notice>
          <div class="heading">
            <span>
              The file has other answers for {counted(differing, "person", "people")} already
              registered. They keep their own.
            </span>
            <Button small onClick={() => onOption({ existing: "update" })}>
              Use the file's answers
            </Button>
          </div>
        </Notice>
      )}
      {isIdle && !correction && differing === 0 && counts.unchanged > 0 && (
        <Notice>Everyone in this file is registered already, so there is nothing to import.</Notice>
      )}
      {dropped.length > 0 && (
        <Notice tone="warning">
          Not imported:{" "}
          {dropped
            .map(
              ({ header, position, rows }) =>
                `${header || `Column ${position}`} (${counted(rows, "answer")})`,
            )
            .join(", ")}
          .
        </Notice>
      )}
    </>
  );
}

interface Props {
  file: File;
  forms: readonly Schemas.Form[];
  imports: readonly Schemas.Import[];
  choices: Choices;
  onChange(choices: Choices): void;
  /** Called without a report where the import failed, perhaps half-way. */
  onSent(report?: Schemas.ImportReport): void;
}

export function ImportPreview({ file, forms, imports, choices, onChange, onSent }: Props): VNode {
  const { at } = useEvent();
  const { options, columns } = choices;
  // Kept apart from the preview, so that a refused mapping can still be corrected.
  const [lastRead, setLastRead] = useState<Schemas.ImportReport>();
  const query = { ...options, name: file.name.slice(0, 200), columns: JSON.stringify(columns) };
  async function dryRun(): Promise<Schemas.ImportReport> {
    const report = await api.importRegistrations({
      ...at,
      file,
      query: { ...query, dryRun: true },
    });
    setLastRead(report);
    return report;
  }
  const preview = useLoad(dryRun, [choices]);
  const read = preview.value ?? lastRead;

  async function run(report: Schemas.ImportReport): Promise<void> {
    const { counts, correction } = report;
    const isSure = await confirm({
      title: correction ? "Correct the import?" : `Import ${counted(sizeOf(report), "row")}?`,
      detail: `${counts.created} new, ${counts.updated + (correction?.restored ?? 0)} updated${
        correction ? `, ${correction.removed} deleted` : ""
      } and ${counts.failed} left out. ${options.notify ? "Each new person gets a mail." : "Nobody gets a mail."}`,
      action: correction ? "Correct" : "Import",
      danger: Boolean(correction?.removed),
    });
    if (!isSure) return;
    // Since the preview, someone may have imported or corrected this file in another tab.
    const fresh = await dryRun();
    if (effectOf(fresh) !== effectOf(report)) {
      preview.set(fresh);
      return toast("Nothing was imported: the event has changed. Check the new preview.", "bad");
    }
    let done: Schemas.ImportReport | undefined;
    try {
      done = await api.importRegistrations({ ...at, file, query });
    } finally {
      onSent(done);
    }
  }

  function changeOptions(changed: Options): void {
    const isOtherTable = (["form", "sheet", "delimiter"] as const).some(
      (name) => changed[name] !== options[name],
    );
    onChange({ options: changed, columns: isOtherTable ? {} : columns });
  }

  const form =
    forms.find(({ key }) => key === options.form) ?? forms.find(({ kind }) => kind === "hacker");
  const questions = [...(form ? [form] : []), ...forms].flatMap((each) => each.questions);
  const match = (matches: Columns): void =>
    onChange({ options, columns: withMatches(columns, matches, read?.mapping ?? [], questions) });
  const answer = ({ columns: matches, ...more }: Answer): void =>
    matches ? match(matches) : changeOptions({ ...options, ...more });

  return (
    <>
      <Doubts doubts={preview.value?.doubts ?? []} onAnswer={answer} />
      <Mapping
        read={read}
        form={form}
        columns={columns}
        isRefused={preview.error !== undefined}
        onMatch={match}
        onForget={() => onChange({ options: { ...options, remembered: false }, columns: {} })}
      />
      <ImportOptions forms={forms} imports={imports} options={options} onChange={changeOptions} />
      <h2>Preview</h2>
      <Loaded of={preview}>
        {(report) => (
          <>
            <Hints report={report} onOption={(more) => changeOptions({ ...options, ...more })} />
            <ImportReport report={report} forms={forms} />
            {report.correction && <Removals of={report.correction} />}
            {report.preview && <Changes of={report.preview.changes} questions={questions} />}
            <Samples people={report.preview?.people ?? []} questions={questions} />
            <div class="row">
              {(sizeOf(report) > 0 ||
                imports.some(
                  ({ id, state }) => id === report.correction?.of.id && state === "unfinished",
                )) && (
                <Button look="primary" disabled={preview.busy} onClick={() => run(report)}>
                  {report.correction
                    ? "Correct the import"
                    : `Import ${counted(sizeOf(report), "row")}`}
                </Button>
              )}
              {preview.busy && <span class="muted">Checking again…</span>}
            </div>
          </>
        )}
      </Loaded>
    </>
  );
}
