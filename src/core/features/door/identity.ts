import { eq, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { EventContext } from "../../kernel/context.ts";
import { HACKER, shortName } from "../../model/forms/definition.ts";
import { admissibleSql } from "../../model/registrations/at-the-door.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { doorRefusals } from "./refusals.ts";
import { linkedCodes } from "./tables.ts";
import { type Issue, looksLikeTicket, verifyTicket } from "./tickets.ts";

/** The ways to say who is at the desk. Where several are given, the first that matches counts. */
export const identitySchema = z
  .strictObject({
    registrationId: idSchema,
    accountId: idSchema,
    email: z.string().min(1).max(320),
    scanned: z.string().min(1).max(1000).describe("The text of a ticket or of a linked code."),
    kind: shortName.describe("Chooses among one person's registrations."),
  })
  .partial()
  .refine(
    ({ kind: _, ...ways }) => Object.keys(ways).length > 0,
    "Give scanned, email, registrationId or accountId.",
  )
  .meta({ id: "PersonReference" });

export type Identity = z.output<typeof identitySchema>;

/** An identity with its ticket checked, as `identifiedSql` reads it. */
export type Clues = Omit<Identity, "scanned"> & {
  code?: string;
  ticket?: Issue;
  invalidTicket?: true;
};

export function cluesOf(ctx: EventContext, { scanned, email, ...rest }: Identity): Clues {
  const clues = { ...rest, email: email && normaliseEmail(email) };
  if (scanned === undefined) return clues;
  if (!looksLikeTicket(scanned)) return { ...clues, code: scanned.trim() };
  const ticket = verifyTicket(ctx, scanned);
  return ticket ? { registrationId: ticket.id, ticket, ...clues } : { invalidTicket: true };
}

/** Whether `clues`, a JSON expression, hold a ticket that has been replaced since it was issued. */
export function isReplacedSql(clues: SQL): SQL {
  return anyRow(
    registrations,
    sql`${registrations.id} = ${clues} ->> '$.ticket.id'`,
    sql`${registrations.ticketSerial} <> ${clues} ->> '$.ticket.serial'`,
  );
}

/**
 * The id of the registration that `clues`, a JSON expression, point to, or null. It stands for one
 * of `among`, and the ways that none of those uses are left out of the statement.
 */
export function identifiedSql(
  ctx: EventContext,
  clues: SQL,
  among: readonly Clues[],
): SQL<string | null> {
  const clue = (name: keyof Clues): SQL => sql`(${clues} ->> ${sql.raw(`'${name}'`)})`;
  const isUsed = (name: keyof Clues): boolean => among.some((each) => each[name] !== undefined);
  const fits = allOf(
    inEvent(ctx.event),
    sql`${registrations.kind} = coalesce(${clue("kind")}, ${registrations.kind})`,
  );
  const candidate = (match: SQL): SQL =>
    sql`select ${registrations.id} from ${registrations} where ${match} and ${fits}`;

  const byId = (): SQL =>
    candidate(
      allOf(
        eq(registrations.id, clue("registrationId")),
        sql`${registrations.ticketSerial} = coalesce(${clues} ->> '$.ticket.serial', ${registrations.ticketSerial})`,
      ),
    );
  const byAccount = (): SQL => {
    const accountId = sql`coalesce(${clue("accountId")},
      (select ${accounts.id} from ${accounts} where ${accounts.email} = ${clue("email")}))`;
    // Someone rejected as a hacker may be here as a mentor, so prefer a registration that admits
    // them.
    return sql`${candidate(eq(registrations.accountId, accountId))}
      order by ${admissibleSql(ctx)} desc, ${registrations.kind} = ${HACKER} desc limit 1`;
  };
  const byCode = (): SQL => {
    const holder = sql`(select ${linkedCodes.registrationId} from ${linkedCodes}
      where ${linkedCodes.eventId} = ${ctx.event.id} and ${linkedCodes.code} = ${clue("code")})`;
    return candidate(eq(registrations.id, holder));
  };
  return sql`coalesce(
    (${isUsed("registrationId") ? byId() : sql`null`}),
    (${isUsed("accountId") || isUsed("email") ? byAccount() : sql`null`}),
    (${isUsed("code") ? byCode() : sql`null`}))`;
}

/** Matches the one registration that an identity names, if there is one. */
export function identified(ctx: EventContext, identity: Identity): SQL {
  const clues = cluesOf(ctx, identity);
  if (clues.invalidTicket) throw doorRefusals.invalid_ticket();
  return eq(registrations.id, identifiedSql(ctx, sql`${JSON.stringify(clues)}`, [clues]));
}

/** Fails the batch if the identity is a ticket that has been replaced. */
export function ticketMustStandStep(ctx: EventContext, identity: Identity): Step {
  const { ticket } = cluesOf(ctx, identity);
  const isReplaced = isReplacedSql(sql`${JSON.stringify({ ticket })}`);
  return ticket && guard(not(isReplaced), doorRefusals.invalid_ticket());
}
