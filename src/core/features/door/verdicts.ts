// One statement checks scans, whether one arrives live or a thousand arrive from a device.

import { eq, isNull, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import { madeAt, newIdPerRow } from "../../../platform/ids.ts";
import { allOf, anyRow, inList, insertSelect } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { announceScansStep } from "../../model/notify/webhooks.ts";
import { admissibleSql } from "../../model/registrations/at-the-door.ts";
import { type Change, changeRegistrationsStep } from "../../model/registrations/change.ts";
import { statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { theCheckpoint } from "./checkpoints.ts";
import { type Clues, identifiedSql, isReplacedSql } from "./identity.ts";
import type { Problem } from "./problems.ts";
import { checkpoints, scans } from "./tables.ts";

/** No spaces, which leaves nonces that hold one free for Hackdesk's own use. */
export const nonceSchema = z
  .string()
  .max(128)
  .regex(/^[!-~]+$/, "Use printable ASCII with no spaces, such as a UUID.")
  .describe("Unique to one scan at the event, so that sending it again records nothing more.");

export interface NewScan extends Clues {
  nonce: string;
  scannedAt: number;
  /** An id or a key that is known to exist. With none, it is the door. */
  checkpoint?: string | undefined;
}

export interface Verdict {
  registration_id: string | null;
  checkpoint_id: string | null;
  problem: Problem | null;
}

/**
 * A query for the `Verdict` on each entry whose nonce is new, with its `nonce`, `scanned_at` and
 * `count`. Entries for one person and place count up in order of time.
 */
export function verdictsOn(
  ctx: EventContext,
  newScans: readonly NewScan[],
  { pastLimit = false } = {},
): SQL {
  const { event, now } = ctx;
  const isNew = sql`not ${anyRow(
    scans,
    eq(scans.eventId, event.id),
    sql`${scans.nonce} = given.value ->> 'nonce'`,
  )}`;
  // `limit -1` keeps SQLite from flattening the subquery and finding each person once per mention.
  const placed = sql`
    select given.value ->> 'nonce' as nonce, given.value ->> 'scannedAt' as scanned_at,
      given.value ->> 'invalidTicket' as invalid_ticket, given.value as clues,
      ${identifiedSql(ctx, sql`given.value`, newScans)} as registration_id,
      (select ${checkpoints.id} from ${checkpoints}
        where ${theCheckpoint(event, sql`(given.value ->> 'checkpoint')`)}) as checkpoint_id
    from json_each(${JSON.stringify(newScans)}) as given where ${isNew} limit -1`;

  const earlier = sql`(select count(*) from ${scans}
    where ${scans.registrationId} = placed.registration_id
      and ${scans.checkpointId} is placed.checkpoint_id and ${scans.undoneAt} is null)`;
  // At the door, trust `checkedInAt` over the scans: an import can check someone in with no scan.
  const counted = sql`
    select placed.*, ${statusSql(event, now)} as status, ${admissibleSql(ctx)} as admissible,
      ${registrations.checkedInAt} as checked_in_at,
      case when placed.checkpoint_id is not null then ${earlier}
        when ${registrations.checkedInAt} is not null then max(${earlier}, 1) else 0 end
      + row_number() over (
        partition by placed.registration_id, placed.checkpoint_id order by placed.scanned_at) as count
    from (${placed}) as placed
    left join ${registrations} on ${registrations.id} = placed.registration_id`;

  return sql`
    select nonce, scanned_at, registration_id, checkpoint_id, count, case
      when invalid_ticket then 'invalidTicket'
      when registration_id is null and ${isReplacedSql(sql`clues`)} then 'invalidTicket'
      when registration_id is null then 'unknownPerson'
      when not admissible and coalesce(${checkpoints.needsAdmission}, 1) then status
      when count > ${checkpoints.limitPerPerson} and not ${Number(pastLimit)} then 'limitReached'
      when checked_in_at is null and ${checkpoints.needsCheckIn} then 'notCheckedIn'
      end as problem
    from (${counted}) as counted left join ${checkpoints} on ${checkpoints.id} = checkpoint_id`;
}

/** Stores the scans of `verdicts` that pass, or all of them with their problems as flags. */
export function storeScansStep(ctx: EventContext, verdicts: SQL, keep: "passing" | "all"): Step {
  const stored = insertSelect(
    scans,
    {
      id: newIdPerRow(ctx.now),
      eventId: ctx.event.id,
      nonce: sql`nonce`,
      registrationId: sql`registration_id`,
      checkpointId: sql`checkpoint_id`,
      scannedAt: sql`scanned_at`,
      receivedAt: ctx.now,
      scannerId: accountIdOf(ctx.caller),
      count: sql`count`,
      flag: sql`problem`,
    },
    sql`from (${verdicts}) where ${keep === "all" ? sql`1` : sql`problem is null`}`,
  );
  const areNew = allOf(eq(scans.eventId, ctx.event.id), madeAt(scans.id, ctx.now));
  return [stored, announceScansStep(ctx, "recorded", areNew)];
}

export function scansWithNonces(event: { id: string }, newScans: readonly NewScan[]): SQL {
  const nonces = newScans.map(({ nonce }) => nonce);
  const isListed =
    nonces.length === 1 ? sql`${scans.nonce} = ${nonces[0]}` : inList(scans.nonce, nonces);
  return sql`(${scans.eventId} = ${event.id} and ${isListed})`;
}

const passed = allOf(isNull(scans.checkpointId), isNull(scans.flag), isNull(scans.undoneAt));

/** Checks in whoever passed the door in the stored `newScans`. The earliest time stands. */
export function checkInScannedStep(ctx: EventContext, newScans: readonly NewScan[]): Change {
  const firstPassedAt = sql`min(${ctx.now}, (select min(${scans.scannedAt}) from ${scans}
    where ${scans.registrationId} = ${registrations.id} and ${passed}))`;
  return changeRegistrationsStep(ctx, {
    action: "checkedIn",
    scope: sql`${registrations.id} in (select ${scans.registrationId} from ${scans}
      where ${scansWithNonces(ctx.event, newScans)} and ${passed})`,
    when: sql`coalesce(${firstPassedAt} < ${registrations.checkedInAt}, 1)`,
    set: { checkedInAt: firstPassedAt },
  });
}

/** Checks in the registration that `newScan` names, if it may come in. */
export function passTheDoorStep(ctx: EventContext, newScan: NewScan): Step {
  return [
    storeScansStep(ctx, verdictsOn(ctx, [newScan]), "passing"),
    checkInScannedStep(ctx, [newScan]),
  ];
}
