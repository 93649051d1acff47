import { asc, eq, isNotNull, isNull, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { throttleChangeStep } from "../../kernel/throttle/changes.ts";
import { accounts } from "../accounts/tables.ts";
import { profileId, profileNamed } from "./profiles.ts";
import { profileRefusals } from "./refusals.ts";
import { follows } from "./tables.ts";

function profileMustExistStep(username: string): Step {
  return guard(anyRow(accounts, profileNamed(username)), profileRefusals.profile_not_found());
}

/** Returns whether that changed anything. */
export async function setFollowing(
  ctx: Context,
  username: string,
  wanted: boolean,
): Promise<boolean> {
  const { db, now } = ctx;
  const followerId = requireSession(ctx).account.id;
  const followedId = profileId(username);
  const [, , written] = await db.batch([
    profileMustExistStep(username),
    guard(sql`${followedId} <> ${followerId}`, profileRefusals.cannot_follow_self()),
    wanted
      ? db.insert(follows).values({ followerId, followedId, createdAt: now }).onConflictDoNothing()
      : db
          .delete(follows)
          .where(allOf(eq(follows.followerId, followerId), eq(follows.followedId, followedId))),
    throttleChangeStep(ctx),
  ]);
  return written.meta.changes > 0;
}

/** Usernames, in order. People with no public profile are left out. */
export async function listFollows(
  { db }: Context,
  username: string,
  direction: "followers" | "following",
  slice: Slice,
): Promise<Counted<{ username: string }>> {
  const { followerId, followedId } = follows;
  const [own, other] =
    direction === "followers" ? [followedId, followerId] : [followerId, followedId];
  const [, items] = await db.batch([
    profileMustExistStep(username),
    db
      .select({ username: sql<string>`${accounts.username}` })
      .from(follows)
      .innerJoin(accounts, eq(accounts.id, other))
      .where(
        allOf(
          eq(own, profileId(username)),
          isNotNull(accounts.username),
          isNull(accounts.bannedAt),
        ),
      )
      .orderBy(asc(accounts.username))
      .limit(slice.limit)
      .offset(slice.offset),
  ]);
  return { items };
}
