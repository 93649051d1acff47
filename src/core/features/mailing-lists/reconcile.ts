import { eq, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { LIST_SYNC_JOB } from "../../model/notify/mailing-lists.ts";
import { addressKey, apply, type Changes, readListed } from "./apply.ts";
import { fingerprintOf, type Member, type Membership, readMembers } from "./members.ts";
import { storeOf } from "./stores.ts";
import { listedPeople, type MailingList, mailingLists } from "./tables.ts";

const ACCOUNTS_PER_STATEMENT = 20_000;

export interface SyncReport extends Pick<Membership, "problem"> {
  name: string;
  added: string[];
  deleted: string[];
  /** How many had their merge fields sent again. */
  updated: number;
  /** How many of all these changes were left to the queue. */
  queued: number;
  /** How many people belong on the list. */
  members: number;
}

interface Reconciliation {
  /** Sends everyone's fields, whether or not they have changed. */
  force?: boolean | undefined;
  /** Only this address. */
  email?: string | undefined;
  /** How many calls to make now. The queue makes the rest. */
  mostCalls: number;
}

function queuePutsStep(ctx: EventContext, list: MailingList, members: readonly Member[]): Step {
  const order = { listId: list.id, force: true };
  const job = {
    kind: LIST_SYNC_JOB,
    eventId: list.eventId,
    bulk: true,
    payload: order,
  } as const;
  return inPieces(members, ACCOUNTS_PER_STATEMENT).map((part) => {
    const ids = JSON.stringify(part.map(({ accountId }) => accountId));
    return enqueueStep(
      ctx,
      { ...job, accountId: sql`value` },
      sql`from json_each(${ids}) where true`,
    );
  });
}

export function reconcileLaterStep(
  ctx: Context,
  list: MailingList,
  force = false,
  waitMs = 0,
): Step {
  return enqueueStep(ctx, {
    kind: LIST_SYNC_JOB,
    eventId: list.eventId,
    bulk: true,
    payload: { listId: list.id, force },
    dueAt: ctx.now + waitMs,
  });
}

async function planReconciliation(
  ctx: EventContext,
  list: MailingList,
  { force, email }: Reconciliation,
): Promise<Changes & Pick<SyncReport, "added" | "members" | "problem">> {
  // The list is read first, so that nobody who joins in the meantime is taken for a stray.
  const entries = (await storeOf(ctx, list).entries()).filter(
    (entry) => !email || normaliseEmail(entry.email) === email,
  );
  const listed = await readListed(
    ctx,
    list,
    email ? eq(listedPeople.addressKey, addressKey(ctx, email)) : undefined,
  );
  const { members, problem } = await readMembers(
    ctx,
    list,
    email ? { field: "email", op: "eq", value: email } : undefined,
  );
  const standing = new Map(
    entries.map((entry) => [normaliseEmail(entry.email), entry.isSubscribed]),
  );

  const put: Member[] = [];
  for (const member of members.values()) {
    const key = addressKey(ctx, member.email);
    const isCurrent = !force && listed.get(key)?.fingerprint === fingerprintOf(ctx, list, member);
    const isSubscribed = standing.get(member.email);
    if (isSubscribed === undefined || (isSubscribed && !isCurrent)) put.push(member);
    listed.delete(key);
  }
  return {
    put,
    problem,
    members: members.size,
    added: put.map((member) => member.email).filter((address) => !standing.has(address)),
    remove: entries
      .filter((entry) => entry.isSubscribed && !members.has(normaliseEmail(entry.email)))
      .map((entry) => entry.email),
    forget: [...listed.keys()].slice(0, ACCOUNTS_PER_STATEMENT),
  };
}

/** Makes the list equal its filter, whatever has been done to it elsewhere. */
export async function reconcile(
  ctx: EventContext,
  list: MailingList,
  options: Reconciliation,
): Promise<SyncReport> {
  const { put, remove, forget, added, members, problem } = await planReconciliation(
    ctx,
    list,
    options,
  );
  const removeNow = remove.slice(0, options.mostCalls);
  const putNow = put.slice(0, options.mostCalls - removeNow.length);
  const failures = await apply(ctx, list, { put: putNow, remove: removeNow, forget });

  const hasMoreToRemove = removeNow.length < remove.length;
  const isDone = failures.size === 0 && !options.email;
  await ctx.db.batch([
    !hasMoreToRemove && queuePutsStep(ctx, list, put.slice(putNow.length)),
    isDone && hasMoreToRemove && reconcileLaterStep(ctx, list, options.force),
    isDone &&
      !problem &&
      ctx.db
        .update(mailingLists)
        .set({ reconciledAt: ctx.now })
        .where(eq(mailingLists.id, list.id)),
  ]);
  if (failures.size > 0) throw failures.values().next().value;
  const queued = put.length + remove.length - putNow.length - removeNow.length;
  return {
    name: list.name,
    added,
    deleted: [...remove],
    updated: put.length - added.length,
    queued,
    members,
    problem,
  };
}
