import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { Bars } from "../../ui/bars.tsx";
import { Button } from "../../ui/button.tsx";
import { Chips } from "../../ui/chips.tsx";
import { Empty } from "../../ui/display.tsx";
import { valueInWords } from "../shared/field-labels.ts";

type Counted = Schemas.Statistics["answers"][number];
type Among = "submitted" | "confirmed" | "checkedIn";

const AMONG = [
  ["submitted", "Applied"],
  ["confirmed", "Confirmed"],
  ["checkedIn", "Checked in"],
] as const;

const SHOWN_AT_FIRST = 6;

function Breakdown({ question, among }: { question: Counted; among: Among }): VNode {
  const [showsAll, setShowsAll] = useState(false);
  const bars = question.values
    .map(({ value, label, [among]: count }) => ({
      label:
        value === null
          ? "Something else"
          : (label ?? valueInWords(value, `answers.${question.key}`)),
      count,
    }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  return (
    <section class="card stack">
      <h3 class="truncate" title={question.label}>
        {question.label}
      </h3>
      <Bars bars={showsAll ? bars : bars.slice(0, SHOWN_AT_FIRST)} />
      {bars.length > SHOWN_AT_FIRST && (
        <Button look="quiet" small onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show fewer" : `Show ${bars.length - SHOWN_AT_FIRST} more`}
        </Button>
      )}
    </section>
  );
}

export function Breakdowns({ questions }: { questions: readonly Counted[] }): VNode {
  const [among, setAmong] = useState<Among>("submitted");
  const isYesOrNo = ({ values }: Counted): number => Number(typeof values[0]?.value === "boolean");
  const answered = questions
    .filter(({ values }) => values.some((value) => value[among] > 0))
    .sort((a, b) => isYesOrNo(a) - isYesOrNo(b));
  return (
    <>
      <div class="heading">
        <h2>Answers</h2>
        <Chips<Among> label="Count those who" options={AMONG} chosen={[among]} onPress={setAmong} />
      </div>
      {answered.length === 0 && <Empty title="No answers to count yet" />}
      <div class="panels">
        {answered.map((question) => (
          <Breakdown key={question.key} question={question} among={among} />
        ))}
      </div>
    </>
  );
}
