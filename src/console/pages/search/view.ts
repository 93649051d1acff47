import { useEffect, useMemo, useState } from "preact/hooks";
import type { Schemas } from "../../data/api.ts";
import { useSettled } from "../../data/use-settled.ts";

/** Chooses the registrations that a call of the API acts on. */
export interface Selection {
  filter?: Schemas.Filter | undefined;
  savedFilter?: string | undefined;
}

/** One line of the filter builder, as it was typed. */
export interface Rule {
  field: string;
  test: string;
  value: string;
}

/** Everything that decides what the table shows. */
export interface View {
  text: string;
  statuses: string[];
  savedFilter: string;
  rules: Rule[];
  matchesAny: boolean;
  deleted: boolean;
  sort: string;
  page: number;
}

export const EVERYONE: View = {
  text: "",
  statuses: [],
  savedFilter: "",
  rules: [],
  matchesAny: false,
  deleted: false,
  sort: "",
  page: 1,
};

function viewInAddress(): View {
  const query = new URLSearchParams(location.search);
  return {
    text: query.get("text") ?? "",
    statuses: query.getAll("status"),
    savedFilter: query.get("savedFilter") ?? "",
    rules: query.getAll("rule").map((rule) => {
      const [field = "", test = "", ...value] = rule.split(":");
      return { field, test, value: value.join(":") };
    }),
    matchesAny: query.has("matchesAny"),
    deleted: query.has("deleted"),
    sort: query.get("sort") ?? "",
    page: Number(query.get("page")) || 1,
  };
}

function addressOf({ statuses, rules, page, ...rest }: View): string {
  const query = new URLSearchParams([
    ...Object.entries(rest).flatMap(([name, value]) => (value ? [[name, String(value)]] : [])),
    ...statuses.map((status) => ["status", status]),
    ...rules.map(({ field, test, value }) => ["rule", `${field}:${test}:${value}`]),
    ...(page > 1 ? [["page", String(page)]] : []),
  ]);
  return query.size > 0 ? `?${query}` : location.pathname;
}

export interface ViewState {
  /** What the controls show. */
  view: View;
  /** What to fetch: the view, once typing has paused. */
  settled: View;
  /** Goes back to the first page, unless `changes` names another. */
  change(changes: Partial<View>): void;
}

/** The view lives in the address, so that it can be shared and survives the Back button. */
export function useView(): ViewState {
  const [view, setView] = useState(viewInAddress);
  const [text, rules] = [useSettled(view.text), useSettled(view.rules)];
  const typed = { ...view, text, rules };
  const settled = useMemo(() => typed, [addressOf(typed)]);
  useEffect(() => history.replaceState(history.state, "", addressOf(settled)), [settled]);
  return {
    view,
    settled,
    change: (changes) => setView((was) => ({ ...was, page: 1, ...changes })),
  };
}
