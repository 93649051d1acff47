import { type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { allOf, inList, parsedJson } from "../../../platform/sql.ts";
import { inPages, type Pages } from "../../../platform/streams.ts";
import { type Account, accounts } from "../../features/accounts/tables.ts";
import type { Member } from "../../features/discord/members.ts";
import { isKnownToDiscord, selectMembers, viewMember } from "../../features/discord/members.ts";
import { type Scores, scoreColumns } from "../../features/review/ranks.ts";
import { scoresWhere } from "../../features/review/scores.ts";
import { type Review, reviews } from "../../features/review/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type LongSearch, search } from "../../kernel/filters/search.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can, requireAccount, rolesAt } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { audienceFor } from "../../model/registrations/audience.ts";
import {
  inEvent,
  type Registrant,
  registrantColumns,
  selectRegistrants,
  teamCodeSql,
} from "../../model/registrations/lookup.ts";
import { profileIf, showsProfile } from "../../model/registrations/ownership.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";
import { rolesSql } from "../shared/roles.ts";
import {
  type Capacity,
  holdersCatalogue,
  isOneOfThePeople,
  isPersonOfEvent,
  peopleCatalogue,
  registeredAs,
} from "./people-fields.ts";

export type Mark = Pick<Review, "category" | "mark" | "reviewerId">;

/** An account at one event. What the caller may not see is absent. */
export interface Person {
  id: string;
  email: string;
  createdAt: number;
  firstName: string | undefined;
  lastName: string | undefined;
  roles?: readonly string[] | undefined;
  registration?: RegistrationView | undefined;
  teamCode?: string | null | undefined;
  discord?: Pick<Member, "link" | "extraRoles" | "suffix"> | undefined;
  /** The marks are in the order in which they were given. */
  review?: (Scores & { marks: Mark[] }) | undefined;
}

const NOT_ON_DISCORD: Person["discord"] = { link: null, extraRoles: [], suffix: null };

type Identified = Pick<Account, "id" | "email" | "createdAt" | "profile">;

function personOf({ profile, id, email, createdAt }: Identified, view?: RegistrationView): Person {
  const { firstName = profile.firstName, lastName = profile.lastName } = view?.answers ?? {};
  return {
    id,
    email,
    createdAt,
    firstName: firstName?.toString(),
    lastName: lastName?.toString(),
    registration: view,
  };
}

/** The caller as they may know themselves, from the context alone. */
export function ownPerson(ctx: EventContext, { kind = HACKER }: Capacity = {}): Person {
  const account = requireAccount(ctx);
  authorize(ctx, self("registrations:read"));
  const own = ctx.own.find((registration) => registration.kind === kind);
  const view = own && viewRegistration(ctx, { ...own, email: account.email }, "applicant");
  const held = "roles" in ctx.caller ? rolesAt(ctx.caller.roles, ctx.event) : [];
  return {
    ...personOf(account, view),
    roles: held.map(({ role }) => role),
    teamCode: own?.teamCode,
  };
}

function reviewsOf({ event }: EventContext, where: SQL): SQL {
  return sql`select scored.id, ${scoreColumns}, (
      select json_group_array(json_object('category', category, 'mark', mark, 'reviewerId', reviewer_id))
      from (select * from ${reviews} where registration_id = scored.id order by marked_at)) as marks
    from ${scoresWhere(event, where)} as scored`;
}

/** The holders of these registrations, or these accounts, in the order given. One trip. */
export async function loadPeople(
  ctx: EventContext,
  which: { registrationIds: readonly string[] } | ({ accountIds: readonly string[] } & Capacity),
): Promise<Person[]> {
  authorize(ctx, all("registrations:read"));
  const byAccount = "accountIds" in which;
  const ids = byAccount ? which.accountIds : which.registrationIds;
  if (ids.length === 0) return [];
  const where = byAccount
    ? allOf(inList(registrations.accountId, ids), registeredAs(ctx, which))
    : allOf(inList(registrations.id, ids), inEvent(ctx.event));
  const isHolder = byAccount
    ? allOf(inList(accounts.id, ids), isOneOfThePeople(ctx, which))
    : sql`${accounts.id} in (select ${registrations.accountId} from ${registrations} where ${where})`;
  const { id, email, createdAt } = accounts;
  const [holders, registered, reviewed, members] = await ctx.db.batch([
    ctx.db
      .select({
        id,
        email,
        createdAt,
        profile: profileIf(showsProfile(ctx)),
        roles: parsedJson<string[]>(rolesSql(ctx.event.id)),
      })
      .from(accounts)
      .where(isHolder),
    ctx.db
      .select({ ...registrantColumns, teamCode: teamCodeSql })
      .from(registrations)
      .where(where),
    can(ctx, all("reviews:read")) &&
      rows<Scores & { id: string; marks: string }>(reviewsOf(ctx, where)),
    can(ctx, all("integrations:manage")) &&
      selectMembers(ctx, allOf(isKnownToDiscord(ctx), isHolder)),
  ]);

  const accountsById = new Map(holders.map((holder) => [holder.id, holder]));
  const rowsById = new Map(registered.map((row) => [byAccount ? row.accountId : row.id, row]));
  const reviewsById = new Map(reviewed?.map((review) => [review.id, review]));
  const membersById = new Map(members?.map((member) => [member.account.id, viewMember(member)]));
  const [seesRoles, seesTeamCodes] = [can(ctx, all("roles:read")), can(ctx, all("teams:write"))];
  return ids.flatMap((wanted) => {
    const row = rowsById.get(wanted);
    const holder = accountsById.get(row?.accountId ?? wanted);
    if (!holder) return [];
    const review = row && audienceFor(ctx, row) === "staff" ? reviewsById.get(row.id) : undefined;
    return Object.assign(personOf(holder, row && viewRegistration(ctx, row)), {
      roles: seesRoles ? holder.roles : undefined,
      teamCode: seesTeamCodes ? row?.teamCode : undefined,
      discord: members && (membersById.get(holder.id) ?? NOT_ON_DISCORD),
      review: review && { ...review, marks: JSON.parse(review.marks) },
    });
  });
}

/** The holders of any number of registrations, in the order given. Each page costs a trip. */
export function holdersOfUnchecked(ctx: EventContext, ids: readonly string[]): Pages<Person> {
  return inPages(ids, (registrationIds) => loadPeople(ctx, { registrationIds }));
}

/** Those of `peopleCatalogue` that a search finds: its trips, and one more for each page. */
export async function* searchPeople(
  ctx: EventContext,
  request: LongSearch & Capacity,
): Pages<Person> {
  const { items } = await search(ctx, peopleCatalogue(ctx, request), { id: accounts.id }, request);
  const ids = items.map(({ id }) => id);
  yield* inPages(ids, (accountIds) => loadPeople(ctx, { accountIds, kind: request.kind }));
}

/** As `searchPeople`, over `holdersCatalogue`: someone who is registered twice is found twice. */
export async function* searchHolders(ctx: EventContext, request: LongSearch): Pages<Person> {
  const { items } = await search(ctx, holdersCatalogue(ctx), { id: registrations.id }, request);
  yield* holdersOfUnchecked(
    ctx,
    items.map(({ id }) => id),
  );
}

export interface Headcount {
  people: number;
  byRole: Record<string, number>;
}

export async function countPeople(ctx: EventContext): Promise<Headcount> {
  authorize(ctx, all("statistics:read"));
  const people = sql`(select ${rolesSql(ctx.event.id)} as roles from ${accounts} where ${isPersonOfEvent(ctx, {})})`;
  const [[total], held] = await ctx.db.batch([
    rows<{ count: number }>(sql`select count(*) as count from ${people}`),
    can(ctx, all("roles:read")) &&
      rows<{ role: string; count: number }>(sql`select held.value as role, count(*) as count
        from ${people} as person, json_each(person.roles) as held group by 1`),
  ]);
  const byRole = Object.fromEntries((held ?? []).map(({ role, count }) => [role, count]));
  return { people: total?.count ?? 0, byRole };
}

/**
 * The registration that each id stands for: its own, or its hacker's account's. Use it only to
 * name a registration to an operation that checks the caller's right.
 */
export async function registrantsKnownAsUnchecked(
  ctx: EventContext,
  ids: readonly string[],
): Promise<Map<string, Registrant>> {
  const [byAccount, byOwnId] = await ctx.db.batch([
    selectRegistrants(ctx, allOf(inList(registrations.accountId, ids), registeredAs(ctx, {}))),
    selectRegistrants(ctx, allOf(inList(registrations.id, ids), inEvent(ctx.event))),
  ]);
  return new Map([
    ...byOwnId.map((row) => [row.id, row] as const),
    ...byAccount.map((row) => [row.accountId, row] as const),
  ]);
}

export async function registrantKnownAsUnchecked(
  ctx: EventContext,
  id: string,
): Promise<Registrant> {
  return found(
    (await registrantsKnownAsUnchecked(ctx, [id])).get(id),
    registrationRefusals.registration_not_found,
  );
}
