import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Chips, toggled } from "../../ui/chips.tsx";
import { PageHeader } from "../../ui/display.tsx";
import { type Option, Select, TextField } from "../../ui/fields.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { AddRule, FilterBuilder } from "../search/filter-builder.tsx";
import { type Field, filterOf, loadFields } from "../search/filters.ts";
import { SavedFilterActions, SavedFilterSelect } from "../search/saved-filters.tsx";
import { EVERYONE, useView } from "../search/view.ts";
import { DECISIONS, STATUSES } from "../shared/field-labels.ts";
import { AddPerson } from "./add-person.tsx";
import { NotTold } from "./not-told.tsx";
import { Results } from "./results.tsx";

const ORDERS = [
  ["-scores.final", "Best score first"],
  ["-editedAt", "Last edited first"],
  ["answers.lastName", "By last name"],
  ["answers.school", "By school"],
] as const;

const STATUS_CHIPS = STATUSES.map((status) => [status, inWords(status)] as const);

function ordersFor(fields: readonly Field[], sort: string, isStaff: boolean): Option[] {
  const fieldOf = (order: string): Field | undefined =>
    fields.find(({ name }) => name === order.replace(/^-/, ""));
  const usual = ORDERS.filter(([order]) => fieldOf(order));
  const isByColumn = sort !== "" && !usual.some(([order]) => order === sort);
  const byColumn = `${fieldOf(sort)?.label ?? ""} ${sort.startsWith("-") ? "↓" : "↑"}`;
  return [
    ["", isStaff ? "Newest first" : "By email"],
    ...usual,
    ...(isByColumn ? [[sort, byColumn] as const] : []),
  ];
}

function Search({ fields }: { fields: readonly Field[] }): VNode {
  const { event, may } = useEvent();
  const { view, settled, change } = useView();
  const isStaff = may("registrations:read");
  const isNarrowed = view.text !== "" || view.statuses.length > 0 || view.rules.length > 0;
  return (
    <div class="stack">
      <search class="search-bar unlabelled">
        <TextField
          name="text"
          type="search"
          label="Search"
          placeholder="Search names, emails and answers"
          value={view.text}
          onChange={(text) => change({ text })}
        />
        {isStaff && (
          <SavedFilterSelect
            label="Saved filter"
            none="No saved filter"
            value={view.savedFilter}
            onChange={(savedFilter) => change({ savedFilter })}
          />
        )}
        <Select
          name="sort"
          label="Order"
          options={ordersFor(fields, view.sort, isStaff)}
          value={view.sort}
          onChange={(sort) => change({ sort })}
        />
        <AddRule {...{ fields, view, change }} />
      </search>
      <FilterBuilder {...{ fields, view, change }} />
      <div class="row">
        {isStaff && (
          <Chips<string>
            label="Status"
            options={[...STATUS_CHIPS, ["deleted", "Deleted"]]}
            chosen={view.deleted ? [...view.statuses, "deleted"] : view.statuses}
            onPress={(chip) =>
              change(
                chip === "deleted"
                  ? { deleted: !view.deleted }
                  : { statuses: toggled(view.statuses, chip) },
              )
            }
          />
        )}
        {(isNarrowed || view.savedFilter || view.deleted) && (
          <Button look="quiet" small onClick={() => change(EVERYONE)}>
            Clear
          </Button>
        )}
        {may("registrations:write") && (
          <SavedFilterActions
            {...{ view, isNarrowed, change }}
            filter={filterOf(view, fields, event.timeZone)}
          />
        )}
      </div>
      {may("statistics:read") &&
        DECISIONS.filter((decision) => view.statuses.includes(decision)).map((decision) => (
          <NotTold key={decision} {...{ decision, view, change }} />
        ))}
      <Results fields={fields} view={settled} change={change} />
    </div>
  );
}

export default function Registrations(): VNode {
  const { at, may } = useEvent();
  const fields = useLoad(() => loadFields(at), []);
  const [isAdding, setIsAdding] = useState(false);
  const add = may("registrations:write") && (
    <Button onClick={() => setIsAdding(true)}>Add a person</Button>
  );
  return (
    <>
      <PageHeader title="Registrations" actions={add}>
        {!may("registrations:read") && "The applicants who agreed to share with sponsors."}
      </PageHeader>
      <Loaded of={fields}>{(value) => <Search fields={value} />}</Loaded>
      {isAdding && <AddPerson onClose={() => setIsAdding(false)} />}
    </>
  );
}
