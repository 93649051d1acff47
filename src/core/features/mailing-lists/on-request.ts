import { ServiceError } from "../../../platform/errors.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { atEvent, type EventContext, systemContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { markedTags } from "../mail/merge-tags.ts";
import { listMailingLists } from "./manage.ts";
import { reconcile, type SyncReport } from "./reconcile.ts";
import { mailingListRefusals } from "./refusals.ts";
import { hasStore, storeOf } from "./stores.ts";
import type { MailingList } from "./tables.ts";

/** Few enough for a person to wait for. */
const CALLS_PER_REQUEST = 200;

const MARKER = "hackdesk-marker@example.com";

async function chosenLists(
  ctx: EventContext,
  names: readonly string[] | undefined,
): Promise<MailingList[]> {
  const lists = await listMailingLists(ctx);
  if (!names) return lists.filter((list) => hasStore(ctx, list));
  return [...new Set(names)].map((name) =>
    found(
      lists.find((list) => list.name === name),
      mailingListRefusals.mailing_list_not_found,
    ),
  );
}

interface SyncRequest {
  /** By default, all. */
  lists?: readonly string[] | undefined;
  email?: string | undefined;
  force?: boolean | undefined;
}

export async function syncListsNow(ctx: EventContext, request: SyncRequest): Promise<SyncReport[]> {
  authorize(ctx, all("registrations:read"));
  const lists = await chosenLists(ctx, request.lists);
  const { force } = request;
  const email = request.email && normaliseEmail(request.email);
  await ctx.db.batch([
    auditStep(ctx, "mailing-lists.synced", { details: { lists: request.lists, force } }),
  ]);

  // A list is the same whoever asks for the sync, so it is not read with the caller's rights.
  const asSystem = atEvent(systemContext(ctx), ctx.event);
  const mostCalls = Math.ceil(CALLS_PER_REQUEST / lists.length);
  const reports: SyncReport[] = [];
  for (const list of lists)
    reports.push(await reconcile(asSystem, list, { force, email, mostCalls }));
  // Only now, so that a list with a broken filter has lost those who left, and held up no other.
  const problem = reports.find((report) => report.problem)?.problem;
  if (problem) throw problem;
  return reports;
}

/**
 * Subscribes a marker whose fields name themselves, and reads it back. It stays, so that staff can
 * see which fields the list has kept, until the next reconciliation.
 */
export async function verifyLists(
  ctx: EventContext,
  names?: readonly string[],
): Promise<{ name: string; marker: string }[]> {
  const lists = await chosenLists(ctx, names);
  for (const list of lists) {
    const store = storeOf(ctx, list);
    await store.put(MARKER, markedTags(Object.keys(list.fields)));
    if (!(await store.entries()).some(({ email }) => email === MARKER)) {
      throw new ServiceError(`The list "${list.name}"`, "did not keep the marker", {
        retryable: false,
      });
    }
  }
  return lists.map(({ name }) => ({ name, marker: MARKER }));
}
