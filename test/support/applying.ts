import { COMPLETE_ANSWERS, newEvent } from "./fixtures.ts";
import { ok } from "./http.ts";

export const mine = (event) => `${event.url}/me/registration`;

export const save = (who, event, answers, more = {}) => who.put(mine(event), { answers, ...more });

/** Submits the `mlh` form, complete but for what `answers` changes. */
export const submit = (who, event, answers = {}) =>
  who.post(`${mine(event)}/submit`, { answers: { ...COMPLETE_ANSWERS, ...answers } });

export const statusOf = (who, event) => ok(who.get(`${event.url}/me`));

/** An event whose only form is this one, under the key `custom`. */
export async function eventWithForm(form, fields = {}) {
  const event = await newEvent({ presets: [], ...fields });
  await ok(putForm(event, "custom", form));
  return event;
}

export function putForm(event, key, { questions = [], ...form }) {
  return event.organizer.put(`${event.url}/forms/${key}`, {
    name: "Custom",
    ...form,
    questions: questions.map((question) => ({ label: "Question", type: "text", ...question })),
  });
}

/** A refusal's errors, as `{ "answers.age": "required" }`. */
export async function faults(pending) {
  const { body } = await pending;
  return Object.fromEntries((body.errors ?? []).map(({ field, code }) => [field, code]));
}

/** Reads a form, and sends it back with what `changesTo` makes of it. */
export async function changeForm(event, changesTo, { key = "custom", dryRun = false } = {}) {
  const url = `${event.url}/forms/${key}`;
  const form = await ok(event.organizer.get(url));
  return event.organizer.put(`${url}?dryRun=${dryRun}`, { ...form, ...changesTo(form) });
}

/** For `changeForm`. */
export const without = (key) => (form) => ({
  questions: form.questions.filter((question) => question.key !== key),
});

export const withQuestion = (key, fields) => (form) => ({
  questions: form.questions.some((question) => question.key === key)
    ? form.questions.map((question) =>
        question.key === key ? { ...question, ...fields } : question,
      )
    : [...form.questions, { key, ...fields }],
});
