import { eq, type SQL, sql } from "drizzle-orm";
import { deriveKey } from "../../../platform/secrets.ts";
import { allOf, inList, insertSelect } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { EventContext } from "../../kernel/context.ts";
import { createPacer } from "../../kernel/outbox/throttling.ts";
import { tryEach } from "../../kernel/outbox/workers.ts";
import { fieldsOf, fingerprintOf, type Member } from "./members.ts";
import { storeOf } from "./stores.ts";
import { listedPeople, type MailingList } from "./tables.ts";

export function addressKey({ settings }: EventContext, email: string): string {
  return deriveKey(settings, `listed:${normaliseEmail(email)}`).toString("base64url", 0, 15);
}

export async function readListed(
  { db }: EventContext,
  list: MailingList,
  where?: SQL,
): Promise<Map<string, { accountId: string; fingerprint: string }>> {
  const { addressKey, accountId, fingerprint } = listedPeople;
  const rows = await db
    .select({ addressKey, accountId, fingerprint })
    .from(listedPeople)
    .where(allOf(eq(listedPeople.listId, list.id), where));
  return new Map(rows.map((row) => [row.addressKey, row]));
}

export interface Changes {
  put: readonly Member[];
  /** Spelt as the list has them. */
  remove: readonly string[];
  /** Keys of `listed_people` that belong no more. */
  forget: readonly string[];
}

/** Makes the calls and records those that worked. It returns the others' errors by address key. */
export async function apply(
  ctx: EventContext,
  list: MailingList,
  changes: Changes,
): Promise<Map<string, unknown>> {
  const store = storeOf(ctx, list);
  const paced = createPacer();
  const removals = changes.remove.map((email) => ({ id: addressKey(ctx, email), email }));
  const puts = changes.put.map((member) => ({ id: addressKey(ctx, member.email), member }));
  const failures = new Map([
    ...(await tryEach(removals, ({ email }) => paced(() => store.remove(email)))),
    ...(await tryEach(puts, ({ member }) =>
      paced(() => store.put(member.email, fieldsOf(ctx, list, member))),
    )),
  ]);

  const gone = changes.forget.filter((key) => !failures.has(key));
  const told = puts
    .filter(({ id }) => !failures.has(id))
    .map(({ id, member }) => [id, member.accountId, fingerprintOf(ctx, list, member)]);
  await ctx.db.batch([
    gone.length > 0 &&
      ctx.db
        .delete(listedPeople)
        .where(allOf(eq(listedPeople.listId, list.id), inList(listedPeople.addressKey, gone))),
    told.length > 0 &&
      insertSelect(
        listedPeople,
        {
          listId: list.id,
          addressKey: sql`value ->> 0`,
          accountId: sql`value ->> 1`,
          fingerprint: sql`value ->> 2`,
        },
        sql`from json_each(${JSON.stringify(told)}) where true on conflict do update
          set account_id = excluded.account_id, fingerprint = excluded.fingerprint`,
      ),
  ]);
  return failures;
}
