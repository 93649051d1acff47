import type { VNode } from "preact";
import { formatNumber } from "../data/format.ts";
import type { Tone } from "./display.tsx";

export interface Bar {
  label: string;
  count: number;
  tone?: Tone;
}

export const percent = (part: number, whole: number): string =>
  `${whole > 0 ? Math.round((100 * part) / whole) : 0}%`;

interface BarsProps {
  bars: readonly Bar[];
  /** The count that fills the whole width. Without it, the longest bar fills the width. */
  whole?: number;
}

/** A bar chart that is also a plain list of its figures. */
export function Bars({ bars, whole }: BarsProps): VNode {
  const full = Math.max(1, whole ?? 0, ...bars.map(({ count }) => count));
  return (
    <ul class="bars">
      {bars.map(({ label, count, tone = "accent" }, index) => (
        <li key={index} class={`tone-${tone}`}>
          <span class="truncate" title={label}>
            {label}
          </span>
          <span>
            <b>{formatNumber(count)}</b>
            {whole !== undefined && <span class="muted share"> {percent(count, whole)}</span>}
          </span>
          <span class="track">
            <span style={{ width: `${(100 * count) / full}%` }} />
          </span>
        </li>
      ))}
    </ul>
  );
}

/** One bar cut into parts, above a legend that gives their figures. */
export function SplitBar({ bars, whole = 0 }: BarsProps): VNode {
  const sum = bars.reduce((total, { count }) => total + count, 0);
  const full = Math.max(1, whole, sum);
  return (
    <div class="stack tight">
      <span class="track split">
        {bars
          .filter(({ count }) => count > 0)
          .map(({ label, count, tone = "accent" }) => (
            <span
              key={label}
              class={`tone-${tone}`}
              style={{ width: `${(100 * count) / full}%` }}
            />
          ))}
      </span>
      <Legend bars={bars} />
    </div>
  );
}

export function Legend({ bars }: Pick<BarsProps, "bars">): VNode {
  return (
    <ul class="legend">
      {bars.map(({ label, count, tone = "accent" }) => (
        <li key={label} class={`tone-${tone}`}>
          {label} <b>{formatNumber(count)}</b>
        </li>
      ))}
    </ul>
  );
}
