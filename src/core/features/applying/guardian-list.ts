import { eq, gte, isNull, max, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { linkToken, readLink } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { links } from "../../kernel/links/tables.ts";
import { found } from "../../kernel/refusals.ts";
import { events } from "../../model/events/tables.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { registrations } from "../../model/registrations/tables.ts";

const MOST_LISTED = 500;

export interface WaitingList {
  eventName: string;
  /** Each token opens that applicant's own consent page. */
  items: { applicantName: string; token: string }[];
}

/** Everyone at the link's event who waits for its reader's consent. It changes nothing. */
export async function listWaiting(ctx: Context, token: string): Promise<WaitingList> {
  const { db, now } = ctx;
  const { email, eventId } = await readLink(ctx, "guardian-list", token);
  const [[event], waiting] = await db.batch([
    db
      .select({ name: events.name })
      .from(events)
      .where(allOf(eq(events.id, eventId ?? ""), isNull(events.deletedAt))),
    db
      .select({
        linkId: max(links.id).as("link_id"),
        firstName: sql<string | null>`${answerSql("firstName")}`.as("first_name"),
        lastName: sql<string | null>`${answerSql("lastName")}`.as("last_name"),
      })
      .from(links)
      .innerJoin(registrations, eq(registrations.id, sql`${links.data} ->> 'registrationId'`))
      .where(
        allOf(
          eq(links.email, email),
          eq(links.purpose, "guardian-consent"),
          eq(links.eventId, eventId ?? ""),
          gte(links.expiresAt, now),
          sql`${links.data} ->> 'used' is null`,
          isNull(registrations.deletedAt),
          isNull(registrations.withdrawnAt),
          isNull(registrations.guardianConsentedAt),
          eq(answerSql("guardianEmail"), email),
        ),
      )
      .groupBy(registrations.id)
      .limit(MOST_LISTED),
  ]);
  return {
    eventName: found(event, linkRefusals.invalid_link).name,
    items: waiting.map(({ linkId, firstName, lastName }) => ({
      applicantName: [firstName, lastName].filter(Boolean).join(" "),
      token: linkToken(ctx, linkId ?? ""),
    })),
  };
}
