import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { changedFields } from "../../data/merge.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Badge, Card } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { scoreInWords } from "../shared/field-labels.ts";
import { HACKER } from "../shared/own-status.ts";
import type { RecordProps } from "./record.ts";

export function MarksCard({ registration, form }: RecordProps): VNode {
  const { at, may } = useEvent();
  const target = { ...at, registration: registration.id };
  const marks = useLoad(() => api.listMarks(target), []);
  const [sheet, setSheet] = useState<Schemas.ReviewSheet>();
  const score = marks.value?.finalScore ?? null;
  const mayMark =
    may("reviews:write") &&
    registration.kind === HACKER &&
    Boolean(registration.submittedAt && !registration.withdrawnAt && form?.rubric?.length);

  async function save(
    { categories, marks: earlier }: Schemas.ReviewSheet,
    typed: Typed,
  ): Promise<void> {
    const given = categories.map(({ key }) => [key, typed.number(`marks.${key}`)]);
    const changed = changedFields(earlier, Object.fromEntries(given));
    await api.updateReview({ ...target, body: { marks: changed as typeof earlier } });
    await marks.reload();
  }

  const actions = (
    <>
      {score !== null && <Badge tone="accent">Score {scoreInWords(score)}</Badge>}
      {mayMark && (
        <Button small onClick={() => api.getReview(target).then(setSheet)}>
          Give marks
        </Button>
      )}
    </>
  );
  return (
    <Card title="Marks" actions={actions}>
      {sheet && (
        <FormDialog
          title="Your marks"
          onSubmit={(typed) => save(sheet, typed)}
          onClose={() => setSheet(undefined)}
        >
          {sheet.categories.map(({ key, label, help, max }) => (
            <TextField
              key={key}
              name={`marks.${key}`}
              type="number"
              label={`${label}, out of ${max}`}
              help={help}
              value={String(sheet.marks[key] ?? "")}
            />
          ))}
        </FormDialog>
      )}
      <Loaded of={marks}>
        {({ items }) =>
          items.length === 0 ? (
            <p class="muted">Nobody has reviewed it yet.</p>
          ) : (
            <ul class="ruled">
              {items.map(({ category, reviewerId, reviewerEmail, mark, outOf }) => (
                <li key={`${category} ${reviewerId}`}>
                  <div class="heading">
                    {form?.rubric?.find(({ key }) => key === category)?.label ??
                      `${form?.removed?.rubric.find(({ key }) => key === category)?.label ?? inWords(category)} (removed)`}
                    <b>
                      {mark} of {outOf}
                    </b>
                  </div>
                  <p class="muted fine">{reviewerEmail ?? "A former reviewer"}</p>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}
