import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Badge, Card } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { scoreInWords } from "../shared/field-labels.ts";
import type { RecordProps } from "./record.ts";

export function MarksCard({ registration, form }: RecordProps): VNode {
  const { at } = useEvent();
  const marks = useLoad(() => api.listMarks({ ...at, registration: registration.id }), []);
  const score = marks.value?.finalScore ?? null;
  const badge = score !== null && <Badge tone="accent">Score {scoreInWords(score)}</Badge>;
  return (
    <Card title="Marks" actions={badge}>
      <Loaded of={marks}>
        {({ items }) =>
          items.length === 0 ? (
            <p class="muted">Nobody has reviewed it yet.</p>
          ) : (
            <ul class="ruled">
              {items.map(({ category, reviewerId, reviewerEmail, mark, outOf }) => (
                <li key={`${category} ${reviewerId}`}>
                  <div class="heading">
                    {form?.rubric?.find(({ key }) => key === category)?.label ?? inWords(category)}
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
