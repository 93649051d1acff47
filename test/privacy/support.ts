import { eq } from "drizzle-orm";
import { teams } from "../../src/core/features/teams/tables.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { newId } from "../../src/platform/ids.ts";
import { system } from "../support/fixtures.ts";
import { allTables } from "../support/storage.ts";
import { env } from "../support/workerd.ts";

export const WAITLISTED = { decision: "waitlisted", releasedDecision: "waitlisted" };

/** The first member leads. */
export async function teamOf(event, ...members) {
  const { db, now } = system();
  const id = newId(now);
  const leaderId = members[0].registrationId;
  await db.batch([
    db.insert(teams).values({ id, eventId: event.id, code: id, leaderId, createdAt: now }),
    members.map(({ registrationId }) =>
      db.update(registrations).set({ teamId: id }).where(eq(registrations.id, registrationId)),
    ),
  ]);
}

/** The tables in which any of the texts occurs, in any column and any case. */
export async function tablesHolding(...texts) {
  const tables = await allTables();
  const contents = await env.DB.batch(
    tables.map(({ name }) => env.DB.prepare(`select * from ${name}`)),
  );
  const holds = (index) => {
    const content = JSON.stringify(contents[index].results).toLowerCase();
    return texts.some((text) => content.includes(text.toLowerCase()));
  };
  return tables
    .filter((_, index) => holds(index))
    .map(({ name }) => name)
    .sort();
}

/** The stores beside D1 in which any of the texts occurs, in a key, a value or metadata. */
export async function storesHolding(...texts) {
  const { keys } = await env.KV.list();
  const { objects } = await env.FILES.list({ include: ["customMetadata", "httpMetadata"] });
  const contents = {
    KV: [keys, await Promise.all(keys.map(({ name }) => env.KV.get(name)))],
    R2: [
      objects,
      await Promise.all(objects.map(async ({ key }) => (await env.FILES.get(key)).text())),
    ],
  };
  const holds = (store) => {
    const content = JSON.stringify(contents[store]).toLowerCase();
    return texts.some((text) => content.includes(text.toLowerCase()));
  };
  return Object.keys(contents).filter(holds);
}
