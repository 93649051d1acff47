import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { counted } from "../../data/format.ts";
import { Bars, SplitBar } from "../../ui/bars.tsx";
import { Card, Empty } from "../../ui/display.tsx";

type Review = Schemas.Statistics["review"];

function Scores({ scores }: { scores: NonNullable<Review["scores"]> }): VNode {
  const bands = Array.from({ length: 10 }, (_, band) => ({
    range: `${band * 10} to ${band === 9 ? 100 : band * 10 + 9}`,
    count: scores
      .filter(({ score }) => Math.min(9, Math.floor(score / 10)) === band)
      .reduce((sum, { count }) => sum + count, 0),
  }));
  const most = Math.max(...bands.map(({ count }) => count));
  return (
    <div class="stack tight">
      <ul class="histogram" aria-label="Scores">
        {bands.map(({ range, count }) => {
          const words = `${range}: ${counted(count, "application")}`;
          return (
            <li key={range} title={words} style={{ height: `${(100 * count) / most}%` }}>
              <span class="visually-hidden">{words}</span>
            </li>
          );
        })}
      </ul>
      <div class="heading muted fine" aria-hidden="true">
        <span>0</span>
        <span>Score</span>
        <span>100</span>
      </div>
    </div>
  );
}

export function ReviewProgress({ review }: { review: Review }): VNode {
  const { applications, complete, untouched, scores = [], reviewers = [] } = review;
  return (
    <Card title="Review">
      {applications === 0 ? (
        <Empty title="Nothing to review yet" />
      ) : (
        <SplitBar
          bars={[
            { label: "Done", count: complete, tone: "good" },
            { label: "Begun", count: applications - complete - untouched, tone: "warning" },
            { label: "Waiting", count: untouched, tone: "neutral" },
          ]}
        />
      )}
      {scores.length > 0 && <Scores scores={scores} />}
      {reviewers.length > 0 && (
        <details class="disclosure fine">
          <summary>{counted(reviewers.length, "reviewer")}</summary>
          <Bars bars={reviewers.map((each) => ({ label: each.name, count: each.applications }))} />
        </details>
      )}
    </Card>
  );
}
