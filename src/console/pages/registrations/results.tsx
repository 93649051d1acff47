import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatNumber } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { Button } from "../../ui/button.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { type Field, filterOf } from "../search/filters.ts";
import type { Selection, View } from "../search/view.ts";
import { BulkActions } from "./bulk-actions.tsx";
import { RegistrationTable } from "./registration-table.tsx";

const PAGE_SIZE = 50;

interface Props {
  fields: readonly Field[];
  view: View;
  change(changes: Partial<View>): void;
}

/** A page of rows with its query, so that a bulk action applies to the rows on the screen. */
interface Found {
  rows: Schemas.FoundRegistration[];
  total: number;
  view: View;
  selection: Selection;
}

function Pager({ found, change }: { found: Found } & Pick<Props, "change">): VNode | null {
  const { page } = found.view;
  const last = Math.max(1, Math.ceil(found.total / PAGE_SIZE));
  if (last === 1 && page === 1) return null;
  return (
    <nav class="row" aria-label="Pages">
      <span class="muted fine">
        Page {formatNumber(page)} of {formatNumber(last)}
      </span>
      <Button
        small
        disabled={page === 1}
        onClick={() => change({ page: Math.min(last, page - 1) })}
      >
        Previous
      </Button>
      <Button small disabled={page >= last} onClick={() => change({ page: page + 1 })}>
        Next
      </Button>
    </nav>
  );
}

function Listing({
  found,
  fields,
  change,
  reload,
}: Omit<Props, "view"> & { found: Found; reload(): unknown }): VNode {
  const { rows, total, view } = found;
  const [ticked, setTicked] = useState<readonly string[] | "all">([]);
  const top = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => setTicked([]), [found]);
  const ids = ticked === "all" ? rows.map(({ id }) => id) : ticked;
  const count = ticked === "all" ? total : ids.length;
  const selection =
    ticked === "all" ? found.selection : { filter: { field: "id", op: "in", value: ids } };

  function turnFromBelow(changes: Partial<View>): void {
    change(changes);
    top.current?.scrollIntoView();
  }

  return (
    <div ref={top} class="stack tight">
      <div class={count > 0 ? "heading table-bar selecting" : "heading table-bar"}>
        <div class="row">
          <b role="status">
            {count > 0 ? `${formatNumber(count)} selected` : counted(total, "registration")}
          </b>
          {count < total && !view.deleted && (
            <Button look="quiet" small onClick={() => setTicked("all")}>
              Select all {formatNumber(total)}
            </Button>
          )}
        </div>
        {count > 0 ? (
          <BulkActions {...{ selection, count, ids }} ofDeleted={view.deleted} onDone={reload} />
        ) : (
          <Pager found={found} change={change} />
        )}
      </div>
      <RegistrationTable
        rows={rows}
        fields={fields}
        empty="No registrations to show"
        sort={view.sort}
        onSort={(sort) => change({ sort })}
        ticked={ids}
        onTick={setTicked}
      />
      <div class="row centred">
        <Pager found={found} change={turnFromBelow} />
      </div>
    </div>
  );
}

export function Results({ fields, view, change }: Props): VNode {
  const { at, event } = useEvent();
  const selection = {
    filter: filterOf(view, fields, event.timeZone),
    savedFilter: view.savedFilter || undefined,
  };
  const page = useLoad(async (): Promise<Found> => {
    const sort =
      view.sort || (fields.some(({ name }) => name === "createdAt") ? "-createdAt" : "email");
    const { items, total } = await api.searchRegistrations({
      ...at,
      body: {
        ...selection,
        sort: [sort],
        deleted: view.deleted ? "only" : undefined,
        page: view.page,
        limit: PAGE_SIZE,
      },
    });
    return { rows: items, total: total ?? 0, view, selection };
  }, [JSON.stringify(selection), view.sort, view.page, view.deleted]);
  // Preact skips an unchanged element, so typing does not redraw the rows.
  const listing = useMemo(
    () => (
      <Loaded of={page}>
        {(found) => <Listing {...{ found, fields, change }} reload={page.reload} />}
      </Loaded>
    ),
    [page.value, page.error],
  );
  return <div aria-busy={page.busy}>{listing}</div>;
}
