import { ok } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";

export const NEWS = {
  subject: "News of {{ eventName }}",
  body: "Hi {{ firstName }}.",
  button: "Read",
};

export const saveTemplate = (event, name, content = NEWS) =>
  ok(event.organizer.put(`${event.url}/mail/templates/${name}`, content));

export const post = (event, body, options) =>
  event.organizer.post(`${event.url}/mail/sends`, body, options);

/** Sends, and waits until the queue has done what it can. */
export async function sendAndWait(event, body) {
  const receipt = await ok(post(event, body));
  await jobsSettled();
  return receipt;
}

export const named = (...people) => people.map(({ email }) => ({ email }));

export async function deliveries(event, query = "") {
  await jobsSettled();
  return (await ok(event.organizer.get(`${event.url}/mail/deliveries?${query}`))).items;
}
