import { ADMIN, apiAs, unique, VOLUNTEER } from "./browser.ts";

/** A new event at which the demo's volunteer also judges. */
export async function staffedEvent(fields = {}) {
  const api = await apiAs(ADMIN);
  const event = unique("day");
  const at = { event };
  await api.createEvent({
    body: { slug: event, name: "Harbour Hack", timeZone: "America/Toronto", ...fields },
  });
  for (const role of ["volunteer", "judge"]) {
    await api.createEventRoleBinding({ ...at, body: { email: VOLUNTEER, role } });
  }

  /** A hacker with a place, who has not checked in. */
  async function expected(firstName, lastName, answers = {}) {
    const email = `${unique("hacker")}@example.com`;
    const body = {
      email,
      answers: { firstName, lastName, ...answers },
      incomplete: true,
      checkIn: false,
    };
    const { id } = await api.admitWalkIn({ ...at, body });
    const theirs = { ...at, registration: id };
    return { id, theirs, ticket: (await api.getTicket(theirs)).text };
  }
  return { api, at, base: `/events/${event}`, expected };
}
