import { isNull, type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { isTakenUp } from "../../model/registrations/ownership.ts";
import { hasUsername } from "../accounts/fields.ts";
import { accounts } from "../accounts/tables.ts";
import { profileRefusals } from "./refusals.ts";

/** Matches the account with this public profile. One with no username, or banned, has none. */
export function profileNamed(username: string): SQL {
  return allOf(hasUsername(username), isNull(accounts.bannedAt));
}

export const profileId = (username: string): SQL<string> =>
  sql`(select ${accounts.id} from ${accounts} where ${profileNamed(username)})`;

interface ProfileEvent {
  slug: string;
  name: string;
  startsAt: number | null;
  endsAt: number | null;
  place: number | null;
  points: number;
}

export interface Profile {
  username: string;
  displayName: string | null;
  points: number;
  followers: number;
  following: number;
  /** By the caller. */
  followed: boolean;
  /** Open events that they joined, and any whose published leaderboard has them. By start. */
  events: (ProfileEvent & { open: boolean })[];
}

const countFollows = (own: string, other: string): SQL<number> =>
  sql.raw(`(select count(*) from follows join accounts as other on other.id = follows.${other}
    where follows.${own} = accounts.id and other.username is not null and other.banned_at is null)`) as SQL<number>;

export async function readProfile({ db, caller }: Context, username: string): Promise<Profile> {
  const callerId = "account" in caller ? caller.account.id : null;
  const accountId = profileId(username);
  const [[person], events] = await db.batch([
    db
      .select({
        username: sql<string>`${accounts.username}`,
        displayName: sql<string | null>`${accounts.profile} ->> 'displayName'`,
        followers: countFollows("followed_id", "follower_id"),
        following: countFollows("follower_id", "followed_id"),
        followed: sql`exists (select 1 from follows
          where follower_id = ${callerId} and followed_id = accounts.id)`.mapWith(Boolean),
      })
      .from(accounts)
      .where(profileNamed(username)),
    // Having applied to a reviewed event is private, so only its leaderboard puts it here.
    rows<ProfileEvent & { open: number }>(sql`select slug, name, admission = 'open' as open,
        starts_at as startsAt, ends_at as endsAt, awards.place, coalesce(awards.points, 0) as points
      from events left join awards on awards.event_id = events.id and awards.account_id = ${accountId}
      where not hidden and deleted_at is null and events.id in (
        select event_id from awards where account_id = ${accountId} union
        select event_id from registrations join events as joined on joined.id = event_id
        where account_id = ${accountId} and joined.admission = 'open' and kind = 'hacker'
          and submitted_at > coalesce(joined.opened_at, 0) and released_decision is not 'rejected'
          and withdrawn_at is null and registrations.deleted_at is null and ${isTakenUp})
      order by starts_at, slug`),
  ]);
  return {
    ...found(person, profileRefusals.profile_not_found),
    points: events.reduce((sum, { points }) => sum + points, 0),
    events: events.map((event) => ({ ...event, open: Boolean(event.open) })),
  };
}
