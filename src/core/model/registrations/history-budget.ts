import { type SQL, sql } from "drizzle-orm";
import type { Context } from "../../kernel/context.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { crowdOf, spenderOf } from "../../kernel/throttle/subjects.ts";
import type { Cost } from "../../kernel/throttle/throttle.ts";
import type { Event } from "../events/event.ts";
import { registrationHistory, registrations } from "./tables.ts";

/** About what a version takes besides its answers. Its true size would betray the staff's notes. */
const BYTES_OF_FACTS = sql.raw("1000");

/** For the jobs that tell an event's listeners of a change. */
const BYTES_OF_JOBS = 1000;

/**
 * What a change costs an applicant, once its history is written: each new version in full, and
 * `saved` bytes for a draft save.
 */
export function historyCosts(
  ctx: Context & { event?: Partial<Event> },
  touched: SQL,
  saved = 0,
): Cost[] {
  const { caller } = ctx;
  const added = saved + (ctx.event?.listeners?.length ? BYTES_OF_JOBS : 0);
  const ofNewVersions = (total: SQL): SQL => sql`(select ${total} from ${registrations}
    where ${touched} and exists (select 1 from ${registrationHistory}
      where registration_id = ${registrations.id} and version = ${registrations.version}))`;
  const bytes = ofNewVersions(
    sql`${added} + total(octet_length(answers) + octet_length(extras) + ${BYTES_OF_FACTS})`,
  );
  const shared: Cost = [LIMITS.historyBytesFromIp, crowdOf(ctx), bytes];
  if (!("account" in caller)) return [shared];
  const spender = spenderOf(caller.account);
  return [
    [LIMITS.changesByAccount, spender],
    [LIMITS.versionsByAccount, spender, ofNewVersions(sql`count(*)`)],
    [LIMITS.historyBytesByAccount, spender, bytes],
    shared,
  ];
}
