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

interface Props {
  report: Schemas.ImportReport;
  forms: readonly Schemas.Form[];
}

export function ImportReport({ report: { counts, errors, warnings }, forms }: Props): VNode {
  const [shown, setShown] = useState(AT_A_TIME);
  const questions = forms.flatMap((form) => form.questions);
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
      {warnings.length > 0 && (
        <details class="disclosure" open={warnings.some(({ field }) => field === "status")}>
          <summary>{counted(warnings.length, "warning")} about the good rows</summary>
          <Table
            label="Warnings"
            rows={warnings.toSorted(
              (a, b) => Number(a.code === "required") - Number(b.code === "required"),
            )}
            keyOf={({ field, code, message }) => `${field} ${code} ${message}`}
            empty=""
            columns={[
              { header: "Question", cell: ({ field }) => labelOf(field, questions) },
              { header: "Warning", cell: (cause) => inPageWords(cause) },
              { header: "Rows", numeric: true, cell: ({ rows }) => formatNumber(rows) },
              { header: "First lines", cell: ({ lines }) => lines.slice(0, 5).join(", ") },
            ]}
          />
        </details>
      )}
    </>
  );
}
