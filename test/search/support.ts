import { eq } from "drizzle-orm";
import { loadEventContext } from "../../src/core/model/context/load.ts";
import { events } from "../../src/core/model/events/tables.ts";
import { formSchema } from "../../src/core/model/forms/definition.ts";
import { forms } from "../../src/core/model/forms/tables.ts";
import { newId } from "../../src/platform/ids.ts";
import { system } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";

export const term = (field, op, value, rest) => ({ field, op, value, ...rest });

export const search = (who, event, body) => who.post(`${event.url}/registrations/search`, body);

export const counts = (who, event, body) => who.post(`${event.url}/registrations/counts`, body);

export const idsOf = (people) => people.map(({ registrationId }) => registrationId).sort();

/** The ids that a filter finds, in their own order. */
export async function find(who, event, filter, rest) {
  const { items } = await ok(search(who, event, { filter, limit: 500, ...rest }));
  return items.map(({ id }) => id).sort();
}

export const contextOf = (who, event) =>
  loadEventContext(system(), { credential: who.token }, event.slug);

export async function addForm(event, key, questions) {
  const { db, now } = system();
  const definition = formSchema.parse({
    key,
    name: key,
    questions: questions.map((question) => ({ label: question.key, ...question })),
  });
  await db.batch([
    db.insert(forms).values({ eventId: event.id, key, position: 9, definition }),
    db
      .update(events)
      .set({ formsStamp: newId(now) })
      .where(eq(events.id, event.id)),
  ]);
}
