import type { ComponentChildren, VNode } from "preact";
import { Empty } from "./display.tsx";

export interface Column<Row> {
  header: ComponentChildren;
  cell(row: Row): ComponentChildren;
  numeric?: boolean;
}

interface Props<Row> {
  /** What the table lists, for a screen reader. */
  label: string;
  rows: readonly Row[];
  keyOf(row: Row): string | number;
  columns: readonly Column<Row>[];
  /** Shown in place of a table with no rows. */
  empty: string;
}

export function Table<Row>({ label, rows, keyOf, columns, empty }: Props<Row>): VNode {
  if (rows.length === 0) return <Empty title={empty} />;
  const alignment = ({ numeric }: Column<Row>): string | undefined =>
    numeric ? "numeric" : undefined;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a table that scrolls must be reachable by keyboard.
    <section class="table" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th key={index} scope="col" class={alignment(column)}>
                {column.header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)}>
              {columns.map((column, index) => (
                <td
                  key={index}
                  class={alignment(column)}
                  data-label={typeof column.header === "string" ? column.header : undefined}
                >
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
