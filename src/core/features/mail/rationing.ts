import { sql } from "drizzle-orm";
import type { Runtime } from "../../../platform/runtime.ts";
import { HOUR, MINUTE } from "../../../platform/time.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import { Postponed } from "../../kernel/outbox/outcomes.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import type { MailOrder } from "../../model/notify/mail.ts";
import {
  IS_WAITING_BULK_MAIL,
  MAIL_CLASSES,
  type MailClass,
  mailCeilings,
  takeFromQuota,
} from "../../model/notify/mail-quota.ts";

/** Mail that is held is looked at this often, so that a raised quota soon has its effect. */
export const HELD_FOR = HOUR;

const WHY = "It waits for room in the daily mail quota.";

function classOf({ bulk, payload }: Job<MailOrder>): MailClass {
  if (bulk) return "bulk";
  return (payload.link ?? payload.confirmAt) ? "link" : "single";
}

/** One statement, instead of a claim for every hundred. They keep their order, behind this claim. */
async function holdAllBulkMail({ db }: Runtime): Promise<void> {
  const until = Date.now() + HELD_FOR + MINUTE;
  await db
    .update(jobs)
    .set({ dueAt: until, lastError: WHY })
    .where(sql`${IS_WAITING_BULK_MAIL} and attempts = 0 and due_at <= ${Date.now() + MINUTE}`);
}

/** Says which of these jobs the day's quota has room for. Nothing where no quota is set. */
export async function ration(
  runtime: Runtime,
  due: readonly Job<MailOrder>[],
): Promise<{ counted: string[]; held: Map<string, unknown> } | undefined> {
  const ceilings = mailCeilings(runtime);
  if (!ceilings || due.length === 0) return undefined;
  // A retry was counted the first time, and must go while the provider still knows its key.
  const fresh = due.filter(({ attempts, payload }) => attempts === 1 && !payload.batch);
  const { link = [], single = [], bulk = [] } = Object.groupBy(fresh, classOf);
  const wanted = { link: link.length, single: single.length, bulk: bulk.length };
  const taken = await takeFromQuota(runtime, ceilings, wanted);
  if (taken.bulk < wanted.bulk) await holdAllBulkMail(runtime);

  const byClass = { link, single, bulk };
  const counted = MAIL_CLASSES.flatMap((kind) => byClass[kind].slice(0, taken[kind]));
  const held = MAIL_CLASSES.flatMap((kind) => byClass[kind].slice(taken[kind]));
  const postponed = new Postponed(WHY, HELD_FOR);
  return {
    counted: counted.map(({ id }) => id),
    held: new Map(held.map(({ id }) => [id, postponed])),
  };
}
