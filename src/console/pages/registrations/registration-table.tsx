import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { toggled } from "../../ui/chips.tsx";
import { StatusBadge } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import type { Field } from "../search/filters.ts";
import { nameOf } from "../shared/field-labels.ts";
import { DecisionBadge, PersonLink } from "./cells.tsx";

type Row = Schemas.FoundRegistration;

interface Props {
  rows: readonly Row[];
  fields: readonly Field[];
  empty: string;
  sort: string;
  onSort(sort: string): void;
  ticked: readonly string[];
  onTick(ids: readonly string[]): void;
}

function tickColumn({ rows, ticked, onTick }: Props): Column<Row> {
  const isWholePage = ticked.length === rows.length;
  return {
    header: (
      <input
        type="checkbox"
        aria-label="Select this page"
        checked={isWholePage}
        indeterminate={ticked.length > 0 && !isWholePage}
        onChange={() => onTick(isWholePage ? [] : rows.map(({ id }) => id))}
      />
    ),
    cell: (row) => (
      <input
        type="checkbox"
        aria-label={`Select ${nameOf(row)}`}
        checked={ticked.includes(row.id)}
        onChange={() => onTick(toggled(ticked, row.id))}
      />
    ),
  };
}

export function RegistrationTable(props: Props): VNode {
  const { rows, fields, sort, onSort } = props;
  const { event, may } = useEvent();
  const { timeZone } = event;
  // Making a formatter costs far more than using one.
  const day = useMemo(
    () => new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone }),
    [timeZone],
  );
  const has = (field: string): boolean => fields.some(({ name }) => name === field);

  /** Nothing, if the caller may not read the field. */
  function column(
    field: string,
    label: string,
    cell: (row: Row) => ComponentChildren,
  ): Column<Row>[] {
    if (!has(field)) return [];
    const arrow = { [field]: " ↑", [`-${field}`]: " ↓" }[sort];
    const header = (
      <button
        type="button"
        class="sorter"
        onClick={() => onSort(sort === field ? `-${field}` : field)}
      >
        {label}
        {arrow}
      </button>
    );
    return [{ header, cell }];
  }
  const answer = (key: string, label: string): Column<Row>[] =>
    column(`answers.${key}`, label, ({ answers }) => (
      <div class="short-cell truncate">{answers[key]}</div>
    ));

  const nameField = has("answers.lastName") ? "answers.lastName" : "email";
  const columns = [
    tickColumn(props),
    ...column(nameField, "Name", (row) => <PersonLink of={row} />),
    ...column("status", "Status", ({ status }) => status && <StatusBadge status={status} />),
    ...column("decision", "Decision", (row) => <DecisionBadge of={row} />),
    ...answer("school", "School"),
    ...(may("registrations:read")
      ? column("kind", "Kind", ({ kind }) => inWords(kind))
      : [
          ...answer("levelOfStudy", "Level of study"),
          ...column("files.resume", "Resume", ({ files }) => (files.resume ? "Yes" : "No")),
        ]),
    ...column("submittedAt", "Submitted", ({ submittedAt }) => (
      <span class="unbroken">{submittedAt ? day.format(new Date(submittedAt)) : "–"}</span>
    )),
  ];
  return (
    <Table
      label="Registrations"
      rows={rows}
      keyOf={({ id }) => id}
      columns={columns}
      empty={props.empty}
    />
  );
}
