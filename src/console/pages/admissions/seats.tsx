import type { VNode } from "preact";
import { useEvent } from "../../data/event.tsx";
import { counted, formatNumber, inWords } from "../../data/format.ts";
import { type Bar, SplitBar } from "../../ui/bars.tsx";
import { Card } from "../../ui/display.tsx";
import { STATUS_TONES } from "../../ui/status.tsx";
import { DECISIONS } from "../shared/field-labels.ts";
import type { LiveFigures } from "../shared/live-figures.tsx";

const sumOf = (counts: Record<string, number> = {}): number =>
  Object.values(counts).reduce((sum, count) => sum + count, 0);

export const unreleasedIn = ({ decisions }: LiveFigures): number => sumOf(decisions?.unreleased);

export function decisionBars({ decisions }: LiveFigures): Bar[] {
  return [
    ...DECISIONS.map((decision) => ({
      label: inWords(decision),
      count: decisions?.made[decision] ?? 0,
      tone: STATUS_TONES[decision],
    })),
    { label: "Undecided", count: decisions?.undecided ?? 0, tone: "neutral" },
  ];
}

export function Seats({ statistics }: { statistics: LiveFigures }): VNode {
  const { seats } = useEvent().event;
  const { statuses, decisions } = statistics;
  const taken = decisions?.seatsTaken ?? 0;
  const coming = Math.min(taken, (statuses.confirmed ?? 0) + (statuses.checkedIn ?? 0));
  const title =
    seats === null
      ? `${counted(taken, "seat")} taken, with no limit`
      : `${formatNumber(taken)} of ${counted(seats, "seat")} taken`;
  const free: Bar[] =
    seats === null ? [] : [{ label: "Free", count: Math.max(0, seats - taken), tone: "neutral" }];
  return (
    <div class="panels">
      <Card title={title}>
        <SplitBar
          bars={[
            { label: "Coming", count: coming, tone: "good" },
            { label: "Held for an offer", count: taken - coming },
            ...free,
          ]}
        />
      </Card>
      <Card title={counted(sumOf(decisions?.made) + (decisions?.undecided ?? 0), "application")}>
        <SplitBar bars={decisionBars(statistics)} />
      </Card>
    </div>
  );
}
