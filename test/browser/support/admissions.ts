import { ADMIN, apiAs, MARKUP, unique } from "./browser.ts";

/**
 * A new event with a submitted application for each first name, in that order. Everyone's last name
 * and school are markup.
 */
export async function eventWithApplicants(firstNames, fields = {}) {
  const api = await apiAs(ADMIN);
  const { slug } = await api.createEvent({
    body: { slug: unique("hacks"), name: "Test Hacks", timeZone: "America/Toronto", ...fields },
  });
  const at = { event: slug };
  const people = [];
  for (const firstName of firstNames) {
    const email = `${firstName.toLowerCase()}-${slug}@example.com`;
    const answers = { firstName, lastName: MARKUP, school: MARKUP, age: 20 + people.length };
    people.push(
      await api.createRegistration({ ...at, body: { email, answers, incomplete: true } }),
    );
  }
  return { api, at, people, manage: `/events/${slug}/manage` };
}
