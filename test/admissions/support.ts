import { grade } from "../review/support.ts";
import { applicants } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { jobsSettled, mailTo } from "../support/jobs.ts";

export const urlOf = (event, { registrationId }) => `${event.url}/registrations/${registrationId}`;

export const decide = (event, who, decision, more = {}) =>
  event.organizer.put(`${urlOf(event, who)}/decision`, { decision, ...more });

export const decideNow = (event, who, decision, more = {}) =>
  ok(decide(event, who, decision, { release: true, ...more }));

export const setFacts = (event, who, facts, caller = event.organizer) =>
  caller.patch(`${urlOf(event, who)}/admission`, facts);

export const assign = (event, body = {}, query = "") =>
  event.organizer.post(`${event.url}/decisions/assign${query}`, body);

export const release = (event, body = {}, query = "") =>
  event.organizer.post(`${event.url}/decisions/release${query}`, body);

export const rsvp = (event, who, attending, answers = undefined) =>
  who.post(`${event.url}/me/rsvp`, { attending, answers });

export const seatsTaken = async (event) => (await ok(event.organizer.get(event.url))).seatsTaken;

/** Every application as staff see it, in rank order, once the queue has caught up. */
export async function everyone(event) {
  await jobsSettled();
  const { items } = await ok(event.organizer.get(`${event.url}/ranks?limit=500`));
  return items.map(({ registration }) => registration);
}

export const statuses = async (event) => (await everyone(event)).map(({ status }) => status);

export const subjects = async ({ email }) => (await mailTo(email)).map(({ subject }) => subject);

/** Up to six applicants, best first, who applied in the opposite order. */
export async function ranked(event, count, facts = () => ({})) {
  const people = (await applicants(event, count, (at) => facts(count - 1 - at))).reverse();
  for (const [place, who] of people.entries()) await grade(event, who, 5 - place);
  return people;
}

export const WAITLISTED = { decision: "waitlisted", releasedDecision: "waitlisted" };
