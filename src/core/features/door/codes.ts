import { eq, isNull, not, sql } from "drizzle-orm";
import * as z from "zod";
import { guard } from "../../../platform/batch.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Attendee, lookUpAttendee, selectAttendees, viewAttendee } from "./attendees.ts";
import type { Identity } from "./identity.ts";
import { doorRefusals } from "./refusals.ts";
import { linkedCodes } from "./tables.ts";
import { looksLikeTicket } from "./tickets.ts";

export const printedCode = z
  .string()
  .trim()
  .min(1)
  .max(500)
  .refine((code) => !looksLikeTicket(code), "This is a ticket, not a printed code.");

/** Linking a code to its holder again changes nothing. A deleted registration gives up its codes. */
export async function linkCode(
  ctx: EventContext,
  person: Identity,
  text: string,
): Promise<Attendee> {
  authorize(ctx, all("door:scan"));
  const { code } = parseInput(z.object({ code: printedCode }), { code: text });
  const { id } = await lookUpAttendee(ctx, person);
  const eventId = ctx.event.id;
  const heldByAnother = anyRow(
    linkedCodes,
    eq(linkedCodes.eventId, eventId),
    eq(linkedCodes.code, code),
    not(eq(linkedCodes.registrationId, id)),
    anyRow(
      registrations,
      eq(registrations.id, linkedCodes.registrationId),
      isNull(registrations.deletedAt),
    ),
  );
  const isThem = eq(registrations.id, id);
  const [, , , [row]] = await ctx.db.batch([
    guard(not(heldByAnother), doorRefusals.code_already_linked()),
    insertSelect(
      linkedCodes,
      { eventId, code, registrationId: registrations.id },
      sql`from ${registrations} where ${isThem}
        on conflict (event_id, code) do update set registration_id = excluded.registration_id`,
    ),
    auditStep(ctx, "code.linked", { target: id }),
    selectAttendees(ctx, isThem),
  ]);
  return viewAttendee(ctx, row);
}

export async function unlinkCode(
  ctx: EventContext,
  registrationId: string,
  code: string,
): Promise<void> {
  authorize(ctx, all("door:scan"));
  const theLink = allOf(
    eq(linkedCodes.eventId, ctx.event.id),
    eq(linkedCodes.code, code.trim()),
    eq(linkedCodes.registrationId, registrationId),
  );
  await ctx.db.batch([
    guard(anyRow(linkedCodes, theLink), doorRefusals.code_not_linked()),
    ctx.db.delete(linkedCodes).where(theLink),
    auditStep(ctx, "code.unlinked", { target: registrationId }),
  ]);
}
