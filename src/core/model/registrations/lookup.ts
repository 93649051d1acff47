import { eq, getTableColumns, isNull, type SQL, sql } from "drizzle-orm";
import type { RunnableQuery } from "drizzle-orm/runnable-query";
import { guard, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { type Selected, selection } from "../../../platform/selection.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { teams } from "../../features/teams/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, type Refuse } from "../../kernel/refusals.ts";
import { HACKER } from "../forms/definition.ts";
import { ownIds, requireNotWithheld } from "./ownership.ts";
import { registrationRefusals } from "./refusals.ts";
import { type Registration, registrations } from "./tables.ts";

/** A registration with its account's address, as most readers want it. */
export type Registrant = Registration & { email: string };

export type Read<Row> = RunnableQuery<Row[], "sqlite"> & Promise<Row[]>;

/** The event's registrations that have not been deleted. */
export function inEvent(event: { id: string }): SQL {
  return allOf(eq(registrations.eventId, event.id), isNull(registrations.deletedAt));
}

/** One registration, if it belongs to the event and has not been deleted. */
export function theRegistration(event: { id: string }, id: string): SQL {
  return allOf(eq(registrations.id, id), inEvent(event));
}

/** Fails the batch unless the registration meets `condition` at that moment. */
export function registrationMustStep(id: string, condition: SQL, refuse: Refuse): Step {
  return guard(anyRow(registrations, eq(registrations.id, id), condition), refuse());
}

/** The invite code of the team of the row of `registrations` in scope. */
export const teamCodeSql = sql<string | null>`${sql`(
  select ${teams.code} from ${teams} where ${teams.id} = ${registrations.teamId})`}`;

const { foldedAnswers: _, ...registrationColumns } = getTableColumns(registrations);

export { registrationColumns };

export type OwnRegistration = Registration & { teamCode?: string | null };

const selectOwn = selection({ ...registrationColumns, teamCode: teamCodeSql });

export function selectOwnRegistrations(
  { db }: Runtime,
  eventId: SQL,
  accountId: string | SQL,
): Selected<OwnRegistration> {
  return selectOwn(
    db,
    sql`from ${registrations} where ${registrations.accountId} = ${accountId}
      and ${registrations.eventId} = ${eventId} and ${registrations.deletedAt} is null`,
  );
}

export const registrantColumns = {
  ...registrationColumns,
  email: sql<string>`${sql`(
    select ${accounts.email} from ${accounts} where ${accounts.id} = ${registrations.accountId})`}`,
};

const selectWithAddress = selection(registrantColumns);

/** Await it, or put it in a batch to read back what the batch wrote. */
export function selectRegistrants({ db }: Runtime, where: SQL): Selected<Registrant> {
  return selectWithAddress(db, sql`from ${registrations} where ${where}`);
}

/** One round trip. */
export async function loadRegistrantUnchecked(ctx: EventContext, id: string): Promise<Registrant> {
  const [registrant] = await selectRegistrants(ctx, theRegistration(ctx.event, id));
  return found(registrant, registrationRefusals.registration_not_found);
}

/** The caller's registration of that kind; with no kind, the hacker's, or else any that they have. */
export function findOwn(ctx: EventContext, kind?: string): Registrant | undefined {
  if (!("account" in ctx.caller)) return undefined;
  const ofKind = ctx.own.find((registration) => registration.kind === (kind ?? HACKER));
  const registration = kind === undefined ? (ofKind ?? ctx.own[0]) : ofKind;
  return registration && { ...registration, email: ctx.caller.account.email };
}

export function requireOwn(ctx: EventContext, kind?: string): Registrant {
  const own = findOwn(ctx, kind);
  if (!own) requireNotWithheld(ctx, kind);
  return found(own, registrationRefusals.not_registered);
}

export function isOwnRegistration(ctx: EventContext, id: string): boolean {
  return ownIds(ctx).includes(id);
}
