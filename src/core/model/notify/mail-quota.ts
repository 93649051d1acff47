// The provider's daily quota, counted over the last 24 hours. That is right for a provider that
// counts so, and errs on the safe side for one whose day starts at midnight.
import { eq, type SQL, sql } from "drizzle-orm";
import { type Rows, rows } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { DAY, MINUTE } from "../../../platform/time.ts";
import { mailQuota } from "../../../services/mail/quota.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { throttles } from "../../kernel/throttle/tables.ts";

/** In the order in which they get what is left. Someone is waiting for a `link` in order to go on. */
export const MAIL_CLASSES = ["link", "single", "bulk"] as const;

export type MailClass = (typeof MAIL_CLASSES)[number];

export type MailCounts = Record<MailClass, number>;

/** How far each class may fill the day's count. Nothing where no quota is set. */
export function mailCeilings({ env }: Runtime): MailCounts | undefined {
  const settings = mailQuota.ifSetUp(env);
  if (!settings) return undefined;
  const { MAIL_DAILY_QUOTA: quota, MAIL_RESERVE = Math.ceil(quota / 5) } = settings;
  const reserve = Math.min(MAIL_RESERVE, quota - 1);
  // Only the provider may refuse a link. Half the reserve is safe from a rush of RSVP receipts.
  return { link: 2 ** 31, single: quota - Math.ceil(reserve / 2), bulk: quota - reserve };
}

// Each minute has a counter among the throttles, which lapses a day later.
const PREFIX = "mail-quota:";
const minuteOf = ({ now }: Runtime): number => Math.ceil(now / MINUTE);
const keyOf = (runtime: Runtime): string => PREFIX + minuteOf(runtime);

const usedSql = ({ now }: Runtime): SQL => sql`(select total(${throttles.count}) from ${throttles}
  where ${throttles.key} between ${PREFIX} and ${`${PREFIX}~`} and ${throttles.resetsAt} > ${now})`;

/** Takes what there is room for, in one transaction, so that consumers never share a place. */
export async function takeFromQuota(
  runtime: Runtime,
  ceilings: MailCounts,
  wanted: MailCounts,
): Promise<MailCounts> {
  const take = (kind: MailClass): [Rows<{ taken: number }>, Rows<unknown>] => {
    const taken = sql`max(0, min(${wanted[kind]}, ${ceilings[kind]} - ${usedSql(runtime)}))`;
    return [
      rows(sql`select ${taken} as taken`),
      rows(sql`insert into ${throttles} (key, count, resets_at)
        values (${keyOf(runtime)}, ${taken}, ${minuteOf(runtime) * MINUTE + DAY})
        on conflict (key) do update set count = count + excluded.count`),
    ];
  };
  const [[link], , [single], , [bulk]] = await runtime.db.batch([
    ...take("link"),
    ...take("single"),
    ...take("bulk"),
  ]);
  return { link: link?.taken ?? 0, single: single?.taken ?? 0, bulk: bulk?.taken ?? 0 };
}

export async function returnToQuota(runtime: Runtime, unused: number): Promise<void> {
  if (unused === 0) return;
  await runtime.db
    .update(throttles)
    .set({ count: sql`${throttles.count} - ${unused}` })
    .where(eq(throttles.key, keyOf(runtime)));
}

/** Spelt as the index `jobs_due` spells it. */
export const IS_WAITING_BULK_MAIL = sql`status = 'pending' and bulk = 1 and +kind = 'mail.send'
  and not claimed`;

interface Room {
  perDay: number;
  /** What bulk mail may still use today, less the bulk mail that is ahead. It may be negative. */
  left: number;
}

/** Goes in a batch ahead of the step that queues the mail. A wrong setting is `doctor`'s to name. */
export function selectMailRoom(runtime: Runtime): Rows<Room> | undefined {
  const ceilings = mailQuota.status(runtime.env).state === "ready" && mailCeilings(runtime);
  if (!ceilings) return undefined;
  return rows(sql`select ${ceilings.bulk} as perDay, max(0, ${ceilings.bulk} - ${usedSql(runtime)})
    - (select count(*) from ${jobs} where ${IS_WAITING_BULK_MAIL}) as "left"`);
}

export interface QuotaForecast {
  today: number;
  later: number;
  /** After how many days the last of them goes, at the soonest. */
  days: number;
}

/** When so many bulk mails would go. Nothing where no quota is set. */
export function forecastMail(found: Room[] | undefined, mails: number): QuotaForecast | undefined {
  const [room] = found ?? [];
  if (!room) return undefined;
  const today = Math.max(0, Math.min(mails, room.left));
  const days = today === mails ? 0 : Math.ceil((mails - room.left) / room.perDay);
  return { today, later: mails - today, days };
}
