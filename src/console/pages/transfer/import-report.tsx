import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { counted, formatNumber } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { Figure, Notice } from "../../ui/display.tsx";
import { Table } from "../../ui/table.tsx";
import { labelOf } from "../shared/field-labels.ts";

const AT_A_TIME = 50;

/** The API's own words for these name its options, which the page asks for in other ways. */
const inPageWords = ({ code, message }: { code: string; message: string }): string =>
  code === "ambiguous_date" ? "The day or the month could come first. Say which, above." : message;

const linesOf = ({ rows, lines }: { rows: number; lines: number[] }): string =>
  `${rows === 1 ? "line" : "lines"} ${lines.slice(0, 5).join(", ")}${rows > 5 ? " and more" : ""}`;

interface Props {
  report: Schemas.ImportReport;
  forms: readonly Schemas.Form[];
}

export function ImportReport({ report: { counts, errors, warnings }, forms }: Props): VNode {
  const [shown, setShown] = useState(AT_A_TIME);
  const questions = forms.flatMap((form) => form.questions);
  const lacking = warnings.filter(({ code }) => code === "required");
  const notes = warnings.filter(({ code }) => code !== "required");
  return (
    <>
      <div class="figures">
        <Figure label="New">{formatNumber(counts.created)}</Figure>
        <Figure label="Updated">{formatNumber(counts.updated)}</Figure>
        <Figure label="Already registered">{formatNumber(counts.unchanged)}</Figure>
        <Figure label="Left out">{formatNumber(counts.failed)}</Figure>
      </div>
      {errors.length > 0 && (
        <>
          <Notice tone="warning">
            {counted(counts.failed, "row is", "rows are")} left out. You can mend the file and
            choose it again: nobody is imported twice.
          </Notice>
          <Table
            label="Rows left out"
            rows={errors.slice(0, shown)}
            keyOf={({ line, field, code }) => `${line} ${field} ${code}`}
            empty=""
            columns={[
              { header: "Line", numeric: true, cell: ({ line }) => line },
              {
                header: "Column",
                cell: ({ column, field }) => column ?? labelOf(field, questions),
              },
              { header: "Problem", cell: (cause) => inPageWords(cause) },
            ]}
          />
        </>
      )}
      {errors.length > shown && (
        <div class="row centred">
          <Button onClick={() => setShown(shown + AT_A_TIME)}>Show more</Button>
        </div>
      )}
      {notes.map((note) => (
        <Notice key={`${note.field} ${note.code}`} tone="warning">
          {labelOf(note.field, questions)}, in {counted(note.rows, "row")} ({linesOf(note)}):{" "}
          {inPageWords(note)}
        </Notice>
      ))}
      {lacking.length > 0 && (
        <details class="disclosure">
          <summary>
            {counted(lacking.length, "required answer is", "required answers are")} missing from
            some rows
          </summary>
          <Table
            label="Missing answers"
            rows={lacking}
            keyOf={({ field }) => field}
            empty=""
            columns={[
              { header: "Question", cell: ({ field }) => labelOf(field, questions) },
              { header: "Rows", cell: (lack) => `${formatNumber(lack.rows)} (${linesOf(lack)})` },
            ]}
          />
        </details>
      )}
    </>
  );
}
