import type { EventContext } from "../../core/kernel/context.ts";
import { mapPages, type Pages } from "../../platform/streams.ts";
import { fromUuid } from "../../sdk/uuid.ts";
import { type Fields, isRecord } from "../framework/fields.ts";
import { acceptance } from "./acceptance.ts";
import { bad, boolean, type Reader, text, type Value, type Values } from "./arguments.ts";
import { ATTENDEES, type Roster } from "./columns.ts";
import { findRows, type Row } from "./rows.ts";

const lower = (value: Value | undefined): Value | undefined =>
  typeof value === "string" ? value.toLowerCase() : value;

function byText(ctx: EventContext, roster: Roster, query: string): Pages<Row> {
  const id = fromUuid(query);
  if (id) return findRows(ctx, roster, { id, withDeleted: true, matches: () => true });
  const part = query.toLowerCase();
  return findRows(ctx, roster, {
    withDeleted: true,
    // A guest's name is stored in two parts, so only one word of it is sure to be there.
    hint: part.split(" ")[0],
    matches: (row) => roster.searched.some((name) => String(lower(row[name] ?? "")).includes(part)),
  });
}

function filtersOf(roster: Roster): Record<string, Reader> {
  const columns = Object.entries(roster.columns).map(([name, { read }]) => [name, read]);
  return {
    ...Object.fromEntries(columns),
    [roster.idName]: text,
    signed_waver: boolean,
    signed_waiver: boolean,
    signed_in: boolean,
    ...(roster === ATTENDEES && { acceptance_status: acceptance, email_verified: boolean }),
  };
}

function byFields(ctx: EventContext, roster: Roster, query: Fields): Pages<Values> {
  const wanted: Values = Object.fromEntries(
    Object.entries(filtersOf(roster))
      .filter(([name]) => query[name] !== undefined)
      .map(([name, read]) => [name, query[name] === null ? null : read(query[name], name)]),
  );
  const asked = query.outdated ?? undefined;
  const outdated = asked === "*" ? asked : boolean(asked ?? false, "outdated");
  const rows = findRows(ctx, roster, {
    id: fromUuid(String(wanted[roster.idName])),
    hint: wanted.email?.toString(),
    withDeleted: outdated !== false,
    matches: (row) =>
      (outdated === "*" || row.outdated === outdated) &&
      Object.entries(wanted).every(([name, value]) => lower(row[name]) === lower(value)),
  });
  if (asked !== undefined) return rows;
  return mapPages(rows, (page) => page.map(({ outdated: _, ...row }) => row));
}

export function searchRows(ctx: EventContext, roster: Roster, query: unknown): Pages<Values> {
  if (isRecord(query)) return byFields(ctx, roster, query);
  if (typeof query !== "string") throw bad("query", "Argument must be a string or an object");
  return query === "" ? byFields(ctx, roster, {}) : byText(ctx, roster, query);
}
