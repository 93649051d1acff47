import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { counted, formatNumber } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { Figure, Notice } from "../../ui/display.tsx";
import { Table } from "../../ui/table.tsx";
import { labelOf } from "../shared/field-labels.ts";

const AT_A_TIME = 50;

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
            {counted(counts.failed, "row")} cannot be imported. Mend the file and choose it again:
            nobody is imported twice.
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
              { header: "Problem", cell: ({ message }) => message },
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
        <details class="disclosure">
          <summary>{counted(warnings.length, "warning")} about the good rows</summary>
          <Table
            label="Warnings"
            rows={warnings}
            keyOf={({ field, code, message }) => `${field} ${code} ${message}`}
            empty=""
            columns={[
              { header: "Question", cell: ({ field }) => labelOf(field, questions) },
              { header: "Warning", cell: ({ message }) => message },
              { header: "Rows", numeric: true, cell: ({ rows }) => formatNumber(rows) },
              { header: "First lines", cell: ({ lines }) => lines.slice(0, 5).join(", ") },
            ]}
          />
        </details>
      )}
    </>
  );
}
