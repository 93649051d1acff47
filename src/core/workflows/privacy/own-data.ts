import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import type { Context } from "../../kernel/context.ts";
import type { Requester } from "../../kernel/personal-data.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { isWithheld } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { PERSONAL_DATA } from "./erasure.ts";

const FIELDS = PERSONAL_DATA.flatMap((data) => Object.entries(data.export));

export const ownDataSchema = z
  .object(Object.fromEntries(FIELDS.map(([name, { schema }]) => [name, schema])))
  .meta({ id: "OwnData" });

/** All that is kept about the caller, at every event, except what a manifest lists as withheld. */
export async function ownData(ctx: Context): Promise<Record<string, unknown>> {
  const { id, email, emailVerifiedAt } = requireSession(ctx).account;
  const isTheirs = eq(registrations.accountId, id);
  const requester: Requester = {
    accountId: id,
    confirmedAddress: emailVerifiedAt === null ? "" : email,
    registrationIds: sql`(select ${registrations.id} from ${registrations}
      where ${isTheirs} and not ${isWithheld})`,
    isInReach: (eventId) => sql`coalesce(${eventId}, '') not in (
      select ${registrations.eventId} from ${registrations} where ${isTheirs} and ${isWithheld})`,
  };
  const [, ...results] = await ctx.db.batch([
    // Some of these reads have no index, because nothing else asks for their rows by person.
    throttleStep(ctx, LIMITS.ownDataByAccount, id),
    ...FIELDS.map(([, { read }]) => read?.(ctx, requester)),
  ]);
  const values = FIELDS.map(async ([name, { finish }], index) => [
    name,
    finish ? await finish(ctx, results[index]) : results[index],
  ]);
  return Object.fromEntries(await Promise.all(values));
}
