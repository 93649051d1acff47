import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { formatNumber } from "../../data/format.ts";
import { Legend } from "../../ui/bars.tsx";
import { Empty } from "../../ui/display.tsx";
import { Table } from "../../ui/table.tsx";

type Day = Pick<Schemas.Statistics["daily"][number], "date" | "total">;

const SERIES = [
  { key: "registered", label: "Signed up", tone: "neutral" },
  { key: "submitted", label: "Applied", tone: "accent" },
  { key: "confirmed", label: "Confirmed", tone: "good" },
  { key: "checkedIn", label: "Checked in", tone: "warning" },
] as const;

const DAY_MS = 86_400_000;
const GRID_STEPS = [4, 3, 2, 1, 0];

/** The API's dates are already days of the event's zone, so they are not shifted again. */
function formatDay(at: number): string {
  return new Date(at).toLocaleDateString(undefined, {
    timeZone: "UTC",
    month: "short",
    day: "numeric",
  });
}

/** The smallest round step for the axis, such that four steps reach `most`. */
function roundStep(most: number): number {
  const least = Math.max(1, most / 4);
  const magnitude = 10 ** Math.floor(Math.log10(least));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((factor) => factor * magnitude);
  return steps.find((step) => step >= least && Number.isInteger(step)) ?? 10 * magnitude;
}

/** Running totals by day, as lines and as a table. */
export function Timeline({ days }: { days: readonly Day[] }): VNode {
  const [pointed, setPointed] = useState<Day>();
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return <Empty title="Nobody has signed up yet" />;

  const [start, end] = [Date.parse(first.date) - DAY_MS, Date.parse(last.date)];
  const step = roundStep(last.total.registered ?? 0);
  const x = ({ date }: Day): number => (100 * (Date.parse(date) - start)) / (end - start);
  const y = (count = 0): number => 100 - (25 * count) / step;
  function lineOf(key: keyof Day["total"]): string {
    // A line starts at zero, and stays level until the day before each rise.
    const begins = days.findIndex(({ total }) => total[key]);
    const rises = days.slice(begins).map((day, at) => {
      const eve = x(day) - (100 * DAY_MS) / (end - start);
      return `${at === 0 ? `M${eve},100` : `H${eve}`} L${x(day)},${y(day.total[key])}`;
    });
    return rises.join(" ");
  }
  const series = SERIES.filter(({ key }) => last.total[key]);
  const shown = pointed ?? last;
  const spans = Math.min(4, (end - start) / DAY_MS);
  const ticks = Array.from({ length: spans + 1 }, (_, at) => start + ((end - start) * at) / spans);

  function point(event: PointerEvent): void {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const distance = (day: Day): number =>
      Math.abs(x(day) - (100 * (event.clientX - left)) / width);
    setPointed(days.toSorted((a, b) => distance(a) - distance(b))[0]);
  }

  return (
    <>
      <div class="heading">
        <Legend bars={series.map((each) => ({ ...each, count: shown.total[each.key] ?? 0 }))} />
        <span class="muted fine">By {formatDay(Date.parse(shown.date))}</span>
      </div>
      <div class="timeline" aria-hidden="true">
        <div class="timeline-counts">
          {GRID_STEPS.map((steps) => (
            <span key={steps}>{formatNumber(steps * step)}</span>
          ))}
        </div>
        <svg
          aria-hidden="true"
          viewBox="0 0 100 100"
          preserveAspectRatio="none"
          onPointerMove={point}
          onPointerLeave={() => setPointed(undefined)}
        >
          <path class="grid" d={GRID_STEPS.map((steps) => `M0,${25 * steps} H100`).join(" ")} />
          {series.map(({ key, tone }) => (
            <g key={key} class={`tone-${tone}`}>
              {key !== "registered" && <path class="area" d={`${lineOf(key)} V100 Z`} />}
              <path class="line" d={lineOf(key)} />
              <path class="dot" d={`M${x(shown)},${y(shown.total[key])} h0`} />
            </g>
          ))}
        </svg>
        <div class="timeline-days">
          {ticks.map((at) => (
            <span key={at}>{formatDay(at)}</span>
          ))}
        </div>
      </div>
      <details class="disclosure fine">
        <summary>Show as a table</summary>
        <Table
          label="Totals by day"
          rows={days}
          keyOf={({ date }) => date}
          empty=""
          columns={[
            { header: "Day", cell: ({ date }) => formatDay(Date.parse(date)) },
            ...series.map(({ key, label }) => ({
              header: label,
              numeric: true,
              cell: ({ total }: Day) => formatNumber(total[key] ?? 0),
            })),
          ]}
        />
      </details>
    </>
  );
}
