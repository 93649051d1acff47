// Who someone is at an event: their profile, their roles there and their team.

import { eq, not, or, type SQL, sql } from "drizzle-orm";
import { allOf, inList, parsedJson } from "../../../platform/sql.ts";
import { roleBindings } from "../../features/access/tables.ts";
import { belongsTo } from "../../features/accounts/directory.ts";
import { accountRefusals } from "../../features/accounts/refusals.ts";
import { type Account, accounts } from "../../features/accounts/tables.ts";
import { teams } from "../../features/teams/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import type { Action } from "../../kernel/rights/actions.ts";
import { can, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Answers, HACKER } from "../../model/forms/definition.ts";
import { answersTo, formByKey, readableQuestions } from "../../model/forms/rights.ts";
import { audienceForOther } from "../../model/registrations/audience.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { isWithheld, profileIf, showsProfile } from "../../model/registrations/ownership.ts";
import { sharedWithSponsorsSql } from "../../model/registrations/sponsors.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { bindingsAt } from "../shared/roles.ts";

/** Answers that fill the gaps in a hacker's profile. */
export const PERSONAL_KEYS = [
  "firstName",
  "lastName",
  "pronouns",
  "gender",
  "age",
  "phone",
  "dietaryRestrictions",
] as const;

/** What the caller may not see is undefined. */
export interface Card {
  id: string;
  email: string;
  details: Answers;
  proven: boolean | undefined;
  roles: { role: string; title: string | null }[] | undefined;
  team: { id: string; name: string; members: string[] } | undefined;
  /** Their submitted application, for those who may read it. */
  application: { id: string; form: string } | undefined;
}

const STAFF_READS: readonly Action[] = ["accounts:read", "roles:read", "registrations:read"];

function inReach(ctx: EventContext, ownId: string): SQL | undefined {
  const { caller, event } = ctx;
  if (can({ caller }, all("accounts:read")) || can({ caller }, all("accounts:manage")))
    return undefined;
  return or(
    eq(accounts.id, ownId),
    STAFF_READS.some((action) => can(ctx, all(action))) ? belongsTo(event) : undefined,
    can(ctx, all("registrations:read-shared")) ? sharedWithSponsorsSql(ctx) : undefined,
  );
}

const personalAnswers = parsedJson<Record<string, unknown>>(
  sql`json_object(${sql.raw(
    PERSONAL_KEYS.map((key) => `'${key}', registrations.answers -> '$.${key}'`).join(),
  )})`,
);

const team = parsedJson<Card["team"] | null>(sql`coalesce((
  select json_object('id', ${teams.id}, 'name', ${teams.name}, 'members', json((
    select json_group_array(member.id) from ${registrations} as member
    where member.team_id = ${teams.id})))
  from ${teams} where ${teams.id} = ${registrations.teamId}), 'null')`);

/** The cards of those among `ids` whom the caller may know of, in one round trip. */
export async function readCards(ctx: EventContext, ids: readonly string[]): Promise<Card[]> {
  const { db, event } = ctx;
  const ownId = requireAccount(ctx).id;
  const roles = parsedJson<Card["roles"]>(sql`(
    select json_group_array(json_object('role', ${roleBindings.role}, 'title', ${roleBindings.title}))
    from ${bindingsAt(event.id)})`);
  const isTheirs = allOf(
    eq(registrations.accountId, accounts.id),
    not(allOf(eq(accounts.id, ownId), isWithheld)),
  );
  const rows = await db
    .select({
      id: accounts.id,
      email: accounts.email,
      profile: profileIf(showsProfile(ctx)).as("shown_profile"),
      provenAt: accounts.emailVerifiedAt,
      applicationId: sql<string | null>`${registrations.id}`.as("application_id"),
      form: registrations.form,
      submittedAt: registrations.submittedAt,
      shares: sql<number>`${sharedWithSponsorsSql(ctx)}`.as("shares"),
      answers: personalAnswers.as("personal"),
      roles: roles.as("roles"),
      team: team.as("team"),
    })
    .from(accounts)
    .leftJoin(registrations, allOf(isTheirs, inEvent(event), eq(registrations.kind, HACKER)))
    .where(allOf(inList(accounts.id, ids), inReach(ctx, ownId)));

  return rows.map(({ id, email, form, applicationId, ...row }): Card => {
    const sees = (action: Action): boolean => id === ownId || can(ctx, all(action));
    const audience = id === ownId ? "applicant" : audienceForOther(ctx, row.shares === 1);
    const questions = audience && form ? readableQuestions(formByKey(event, form), audience) : [];
    const given = Object.entries(row.answers).filter(([, answer]) => answer !== null);
    const answers = answersTo(questions, Object.fromEntries(given) as Answers);
    const hasApplied = applicationId && form && row.submittedAt !== null;
    return {
      id,
      email,
      details: { ...answers, ...(sees("accounts:read") && row.profile) },
      proven: sees("accounts:read") ? row.provenAt !== null : undefined,
      roles: sees("roles:read") ? row.roles : undefined,
      team: (sees("teams:read") && row.team) || undefined,
      application:
        hasApplied && sees("registrations:read") ? { id: applicationId, form } : undefined,
    };
  });
}

export async function readCard(ctx: EventContext, id: string): Promise<Card> {
  return found((await readCards(ctx, [id]))[0], accountRefusals.account_not_found);
}

/** The card of the account that `signUp` has just returned, as its owner sees it. */
export function readNewCard(ctx: EventContext, account: Account): Promise<Card> {
  return readCard(
    { ...ctx, caller: { kind: "session", account, sessionId: "", roles: [] } },
    account.id,
  );
}
