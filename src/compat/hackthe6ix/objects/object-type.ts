import * as z from "zod";
import type { Records } from "../../../core/for-compat/hackthe6ix/records.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { findField, unknownField } from "../../../core/kernel/filters/catalogue.ts";
import { every, searchText } from "../../../core/kernel/filters/filter.ts";
import type { SortKey } from "../../../core/kernel/filters/sort.ts";
import {
  invalidField,
  parseInput,
  type RefusalKind,
  refusals,
} from "../../../core/kernel/refusals.ts";
import { can } from "../../../core/kernel/rights/authorize.ts";
import type { Grant } from "../../../core/kernel/rights/grants.ts";
import { allItems, mapPages, type Pages } from "../../../platform/streams.ts";
import { type Fields, isRecord } from "../../framework/fields.ts";
import { asBoolean, asInteger } from "../casts.ts";
import {
  type Changes,
  documentMaker,
  type Properties,
  propertyAt,
  readChanges,
  readFilter,
} from "../documents.ts";
import { denied, rewording } from "../errors.ts";

/** The rows that an act reached, or nothing where that is all of them. */
type Reach<Row> = Promise<readonly Row[]> | Promise<void>;

/** A kind of object, as one caller reaches it. An act that it does not declare is denied. */
export interface ObjectType<Row> extends Records<Row> {
  properties: Properties<Row>;
  idOf(row: Row): string;
  edit?: {
    needs: Grant;
    run(rows: readonly Row[], changes: Changes): Reach<Row>;
  };
  remove?: { needs: Grant; run(rows: readonly Row[]): Reach<Row> };
  /** Gives the new object's id. */
  create?: { needs: Grant; run(changes: Changes): Promise<string> };
}

export const idsOf = (rows: readonly { id: string }[]): string[] => rows.map(({ id }) => id);

const MAX_OBJECTS = 10_000;

const querySchema = z.object({
  page: asInteger.pipe(z.int().min(1).max(1_000_000)).default(1),
  size: asInteger.pipe(z.int().min(1)).default(MAX_OBJECTS),
  sortField: z.string().max(300).nullish(),
  sortCriteria: z.enum(["asc", "desc", ""]).nullish(),
  text: searchText.nullish(),
  filter: z.unknown().optional(),
});

export function getObjects<Row>(type: ObjectType<Row>, input: Fields): Pages<Fields> {
  const { properties, catalogue } = type;
  const { page, size, sortField, sortCriteria, text, filter } = parseInput(querySchema, input);
  const sort: SortKey[] = [];
  if (sortField && sortCriteria) {
    const field = propertyAt(properties, sortField)?.stored;
    if (field === undefined || !findField(catalogue, field)) throw unknownField(sortField);
    sort.push({ field, descending: sortCriteria === "desc" });
  }
  const found = type.find({
    filter: every(
      readFilter(properties, catalogue, filter ?? {}),
      text?.trim() ? { text } : undefined,
    ),
    sort,
    page,
    limit: Math.min(size, MAX_OBJECTS),
  });
  const documentOf = documentMaker(properties);
  return mapPages(found, (rows) => rows.map(documentOf));
}

async function matching<Row>(type: ObjectType<Row>, query: unknown): Promise<Row[]> {
  const filter = readFilter(type.properties, type.catalogue, query);
  const rows = await allItems(type.find({ filter, limit: MAX_OBJECTS + 1 }));
  if (rows.length > MAX_OBJECTS)
    throw invalidField("filter", "It matches more than 10,000 objects.");
  return rows;
}

function permitted<Act extends { needs: Grant }>(
  ctx: EventContext,
  name: Parameters<typeof denied>[0],
  act: Act | undefined,
): Act {
  if (act && can(ctx, act.needs)) return act;
  throw denied(name, refusals.forbidden());
}

function writing<Result>(work: () => Promise<Result>): Promise<Result> {
  const kinds: RefusalKind[] = ["invalid", "forbidden", "conflict", "not_found"];
  return rewording(work, (refusal) => kinds.includes(refusal.kind) && denied("Write", refusal));
}

const anObject = z.custom<Fields>(isRecord, "Must be an object.");
const editSchema = z.object({
  filter: anObject,
  changes: anObject,
  noFlatten: asBoolean.default(false),
});

/** The write goes to the rows that were matched and judged, by their ids. */
export async function editObjects<Row>(
  ctx: EventContext,
  type: ObjectType<Row>,
  input: Fields,
): Promise<string[]> {
  const { filter, changes, noFlatten } = parseInput(editSchema, input);
  const { run } = permitted(ctx, "Write", type.edit);
  const cast = readChanges(type.properties, changes, noFlatten);
  const rows = await matching(type, filter);
  const hasWork = rows.length > 0 && Object.keys(cast).length > 0;
  const reached = hasWork ? await writing(async () => await run(rows, cast)) : undefined;
  return (reached ?? rows).map(type.idOf);
}

export async function deleteObjects<Row>(
  ctx: EventContext,
  type: ObjectType<Row>,
  filter: Fields,
): Promise<string[]> {
  const { run } = permitted(ctx, "Delete", type.remove);
  const rows = await matching(type, filter);
  return rows.length === 0 ? [] : ((await run(rows)) ?? rows).map(type.idOf);
}

export function createObject<Row>(
  ctx: EventContext,
  type: ObjectType<Row>,
  fields: Fields,
): Promise<string> {
  const { run } = permitted(ctx, "Create", type.create);
  return writing(() => run(readChanges(type.properties, fields)));
}

export const idOf = ({ id }: { id: string }): string => id;

/** It can be filtered on, but as in the original it is not shown. */
export const HIDDEN_ID = { _id: { stored: "id" } };
