import { eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { found, refusals } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { hasStoreSql, queueReconciliationStep } from "../../model/notify/mailing-lists.ts";
import { setListeningStep } from "../../model/registrations/listeners.ts";
import { audienceSql } from "../mail/audience.ts";
import { searchRefusals } from "../search/refusals.ts";
import {
  filterProblem,
  savedFilterMustExistStep,
  wholeCatalogue,
} from "../search/saved-filters.ts";
import { savedFilters } from "../search/tables.ts";
import { readsUnreleased } from "../search/unreleased.ts";
import { mailingListRefusals } from "./refusals.ts";
import { listedPeople, localListEntries, type MailingList, mailingLists } from "./tables.ts";

const MAX_LISTS = 20;

const USUAL_FIELDS = {
  MERGE_FIRST_NAME: "{{ firstName }}",
  MERGE_LAST_NAME: "{{ lastName }}",
};

export interface NewMailingList {
  name: string;
  savedFilter: string;
  fields?: Record<string, string> | undefined;
}

function named(eventId: string, name: string): SQL {
  return allOf(eq(mailingLists.eventId, eventId), eq(mailingLists.name, name));
}

function listenIfNeededStep(ctx: Context, eventId: string): Step {
  const hasList = anyRow(mailingLists, eq(mailingLists.eventId, eventId), hasStoreSql(ctx));
  return setListeningStep(ctx, eventId, "mailing-lists", hasList);
}

/** The steps that give a new event its presets' lists. Of two with one name, the earlier stays. */
export function addMailingListsStep(
  ctx: Context,
  eventId: string,
  lists: readonly NewMailingList[],
): Step {
  const inserts = lists.map(({ fields = USUAL_FIELDS, ...list }) =>
    ctx.db
      .insert(mailingLists)
      .values({ ...list, fields, id: newId(ctx.now), eventId })
      .onConflictDoNothing(),
  );
  return lists.length > 0 && [inserts, listenIfNeededStep(ctx, eventId)];
}

/** `problem` says why the list takes nobody new. */
export type MailingListView = MailingList & { problem: string | null };

export async function listMailingLists(ctx: EventContext): Promise<MailingListView[]> {
  authorize(ctx, all("mail:send"));
  const { eventId, savedFilter, name } = mailingLists;
  const lists = await ctx.db
    .select({ ...getTableColumns(mailingLists), filter: savedFilters.filter })
    .from(mailingLists)
    .innerJoin(
      savedFilters,
      allOf(eq(savedFilters.eventId, eventId), eq(savedFilters.name, savedFilter)),
    )
    .where(eq(eventId, ctx.event.id))
    .orderBy(name);
  const whole = wholeCatalogue(ctx);
  return lists.map(({ filter, ...list }) => ({
    ...list,
    problem: readsUnreleased(filter)
      ? searchRefusals.audience_unreleased().message
      : filterProblem(whole, filter),
  }));
}

/** Creates the list or changes it, and has the queue fill it. What is left out stays as it was. */
export async function saveMailingList(
  ctx: EventContext,
  given: NewMailingList & { remoteId?: string | null | undefined },
): Promise<MailingListView> {
  authorize(ctx, all("mail:send"));
  const { db, event, now } = ctx;
  const { name, savedFilter, remoteId, fields } = given;
  await audienceSql(ctx, { savedFilter });
  const theList = named(event.id, name);
  // Choosing a Mailtrain list needs a deployment-wide right, since a sync can read and empty any of
  // them.
  const mayChooseList = can({ caller: ctx.caller }, all("integrations:manage"));
  const message = "Setting remoteId needs the right integrations:manage for the whole deployment.";

  const [, , [saved]] = await db.batch([
    remoteId && !mayChooseList
      ? guard(
          anyRow(mailingLists, theList, eq(mailingLists.remoteId, remoteId)),
          refusals.forbidden({ message }),
        )
      : undefined,
    onViolation("mailing_lists.remote_id", mailingListRefusals.mailing_list_taken()),
    db
      .insert(mailingLists)
      .values({
        id: newId(now),
        eventId: event.id,
        name,
        savedFilter,
        remoteId,
        fields: fields ?? USUAL_FIELDS,
      })
      .onConflictDoUpdate({
        target: [mailingLists.eventId, mailingLists.name],
        set: { savedFilter, remoteId, fields },
      })
      .returning(),
    guard(
      sql`(select count(*) from ${mailingLists} where event_id = ${event.id}) <= ${MAX_LISTS}`,
      mailingListRefusals.too_many_mailing_lists(),
    ),
    listenIfNeededStep(ctx, event.id),
    savedFilterMustExistStep(ctx, savedFilter),
    queueReconciliationStep(ctx, theList),
    auditStep(ctx, "mailing-list.saved", { target: name, details: { savedFilter, remoteId } }),
  ]);
  return { ...found(saved, mailingListRefusals.mailing_list_not_found), problem: null };
}

/** Stops syncing the list. What Mailtrain holds is left as it is. */
export async function deleteMailingList(ctx: EventContext, name: string): Promise<void> {
  authorize(ctx, all("mail:send"));
  const { db, event } = ctx;
  const theList = named(event.id, name);
  const id = sql`(select ${mailingLists.id} from ${mailingLists} where ${theList})`;
  await db.batch([
    guard(anyRow(mailingLists, theList), mailingListRefusals.mailing_list_not_found()),
    db.delete(listedPeople).where(eq(listedPeople.listId, id)),
    db.delete(localListEntries).where(eq(localListEntries.listId, id)),
    db.delete(mailingLists).where(theList),
    listenIfNeededStep(ctx, event.id),
    auditStep(ctx, "mailing-list.deleted", { target: name }),
  ]);
}
