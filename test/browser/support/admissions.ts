import { apiAs, MARKUP, unique } from "./browser.ts";

export const ADMIN = "admin@example.com";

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

export const button = (within, name) => within.getByRole("button", { name, exact: true });

/** Waits for the question with this title, and presses one of its buttons. */
export const answer = (page, title, action) =>
  button(page.getByRole("dialog", { name: title }), action).click();

export const shows = (page, text) => page.getByText(text).first().waitFor();
