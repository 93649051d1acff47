/** One line of the report. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  /** With none, the figure is only reported. */
  target?: { atLeast: number } | { atMost: number };
  /** What the figure was worked out from. */
  detail?: string;
}

/** A part of the benchmark, which `npm run bench -- NAME` runs alone. */
export type Part = () => Promise<Figure[]>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

export function isMiss({ value, target }: Figure): boolean {
  if (!target) return false;
  return !("atLeast" in target ? value >= target.atLeast : value <= target.atMost);
}

/** Whole numbers in full, and the rest to three figures. */
export function rounded(value: number): string {
  const digits = Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : {};
  return value.toLocaleString("en-US", { maximumFractionDigits: 0, ...digits });
}

function verdictOn(figure: Figure): string {
  const { target } = figure;
  if (!target) return "";
  const bound =
    "atLeast" in target ? `>= ${rounded(target.atLeast)}` : `<= ${rounded(target.atMost)}`;
  return `${isMiss(figure) ? "MISS" : "ok"} ${bound}`;
}

export function tableOf(figures: readonly Figure[]): string {
  const lines = figures.map((figure) => {
    const { name, value, unit, detail = "" } = figure;
    return [name, `${rounded(value)} ${unit}`, verdictOn(figure), detail];
  });
  const widthOf = (column: number): number =>
    Math.max(...lines.map((cells) => cells[column]?.length ?? 0));
  return lines
    .map((cells) => cells.map((cell, column) => cell.padEnd(widthOf(column))).join("  "))
    .map((line) => line.trimEnd())
    .join("\n");
}
