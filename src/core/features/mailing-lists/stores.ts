import { eq } from "drizzle-orm";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf } from "../../../platform/sql.ts";
import { mailtrain, mailtrainList, type RemoteList } from "../../../services/mail/mailtrain.ts";
import { refusals } from "../../kernel/refusals.ts";
import { events } from "../../model/events/tables.ts";
import { localListEntries, type MailingList, mailingLists } from "./tables.ts";

function localList({ db }: Runtime, listId: string): RemoteList {
  const inList = eq(localListEntries.listId, listId);
  return {
    async entries() {
      const rows = await db.select().from(localListEntries).where(inList);
      return rows.map(({ email }) => ({ email, isSubscribed: true }));
    },
    async put(email, fields) {
      await db
        .insert(localListEntries)
        .values({ listId, email, fields })
        .onConflictDoUpdate({
          target: [localListEntries.listId, localListEntries.email],
          set: { fields },
        });
    },
    async remove(email) {
      await db.delete(localListEntries).where(allOf(inList, eq(localListEntries.email, email)));
    },
  };
}

/** A list that a preset made has nowhere to go until staff give it a `remoteId`. */
export function hasStore({ isLocal }: Runtime, { remoteId }: MailingList): boolean {
  return isLocal || remoteId !== null;
}

export function storeOf(runtime: Runtime, { id, name, remoteId }: MailingList): RemoteList {
  const { env, isLocal } = runtime;
  if (isLocal && !(remoteId && mailtrain.ifSetUp(env))) return localList(runtime, id);
  if (remoteId) return mailtrainList(env, remoteId);
  throw refusals.not_configured({
    message: `The list “${name}” is not connected. An admin of the whole site must give its id at Mailtrain.`,
  });
}

interface LocalList {
  event: string;
  name: string;
  members: { email: string; fields: Record<string, string> }[];
}

export async function readLocalLists({ db }: Runtime): Promise<LocalList[]> {
  const [lists, entries] = await db.batch([
    db
      .select({ id: mailingLists.id, event: events.slug, name: mailingLists.name })
      .from(mailingLists)
      .innerJoin(events, eq(events.id, mailingLists.eventId)),
    db.select().from(localListEntries).orderBy(localListEntries.email),
  ]);
  const byList = Map.groupBy(entries, ({ listId }) => listId);
  return lists.map(({ id, ...list }) => ({
    ...list,
    members: (byList.get(id) ?? []).map(({ email, fields }) => ({ email, fields })),
  }));
}
