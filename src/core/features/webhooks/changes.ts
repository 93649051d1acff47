import { sql } from "drizzle-orm";
import { announceStep } from "../../model/notify/webhooks.ts";
import type { Listener } from "../../model/registrations/listeners.ts";
import { typeOfChange } from "./topics.ts";

/** A change that the applicant may not know of goes to no webhook. */
export const announceRegistrationChanges: Listener = async (ctx, event, changes) => {
  const happenings = changes
    .filter(({ payload }) => !payload.staffOnly)
    .map(({ id, createdAt, payload }) => {
      const { registrationId, version } = payload;
      return [id, { type: typeOfChange(payload), occurredAt: createdAt, registrationId, version }];
    });
  const given = sql`select value ->> 0 as key, value ->> 1 as facts
    from json_each(${JSON.stringify(happenings)})`;
  await ctx.db.batch([happenings.length > 0 && announceStep(ctx, event.id, given)]);
  return new Map();
};
