import { inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { addressKey, apply, readListed } from "./apply.ts";
import { fingerprintOf, readMembers } from "./members.ts";
import { storeOf } from "./stores.ts";
import { listedPeople, type MailingList } from "./tables.ts";

/** Brings some people's entries up to date, and returns the errors by account. */
export async function syncPeople(
  ctx: EventContext,
  list: MailingList,
  accountIds: readonly string[],
  force = false,
): Promise<Map<string, unknown>> {
  const { members } = await readMembers(ctx, list, {
    field: "accountId",
    op: "in",
    value: accountIds,
  });
  const wanted = new Map(
    [...members.values()].map((member) => [addressKey(ctx, member.email), member]),
  );
  const listed = await readListed(ctx, list, inList(listedPeople.accountId, accountIds));
  const put = [...wanted]
    .filter(
      ([key, member]) => force || listed.get(key)?.fingerprint !== fingerprintOf(ctx, list, member),
    )
    .map(([, member]) => member);
  const forget = [...listed.keys()].filter((key) => !wanted.has(key));

  // Keep the entry of someone who unsubscribed, or a later `put` would subscribe them again.
  const entries = forget.length > 0 ? await storeOf(ctx, list).entries() : [];
  const remove = entries
    .filter(({ email, isSubscribed }) => isSubscribed && forget.includes(addressKey(ctx, email)))
    .map(({ email }) => email);

  const failures = await apply(ctx, list, { put, remove, forget });
  return new Map(
    [...failures].map(([key, error]) => [
      (wanted.get(key) ?? listed.get(key))?.accountId ?? "",
      error,
    ]),
  );
}
