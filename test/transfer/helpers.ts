import { expect } from "vitest";
import { ok } from "../support/http.ts";
import { env } from "../support/workerd.ts";

export function sendImport(event, file, query = {}) {
  const path = `${event.url}/registrations/import?${new URLSearchParams(query)}`;
  return event.organizer.post(path, undefined, { raw: file });
}

export const importFile = (event, file, query) => ok(sendImport(event, file, query));

export const sendUndo = (event, id, query = {}) =>
  event.organizer.post(`${event.url}/imports/${id}/undo?${new URLSearchParams(query)}`);

export const undo = (event, id, query) => ok(sendUndo(event, id, query));

export const importsAt = async (event) =>
  (await ok(event.organizer.get(`${event.url}/imports`))).items;

export function sendExport(event, query = {}, who = event.organizer) {
  return who.get(`${event.url}/registrations/export?${new URLSearchParams(query)}`);
}

/** The export's records, by address. */
export async function exported(event, query, who) {
  const { status, text } = await sendExport(event, { format: "jsonl", ...query }, who);
  expect(status, text).toBe(200);
  const records = text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return records.sort((a, b) => a.email.localeCompare(b.email));
}

/** The stored answers, by address. */
export async function answersAt(event) {
  const { results } = await env.DB.prepare(
    `select email, answers from registrations join accounts on accounts.id = account_id
     where event_id = ? and deleted_at is null`,
  )
    .bind(event.id)
    .all();
  return Object.fromEntries(results.map(({ email, answers }) => [email, JSON.parse(answers)]));
}

/** The actions in the history of the event's registrations, in order. */
export async function historyAt(event) {
  const { results } = await env.DB.prepare(
    `select action from registration_history as history join registrations on id = registration_id
     where event_id = ? order by history.rowid`,
  )
    .bind(event.id)
    .all();
  return results.map(({ action }) => action);
}

export async function addQuestions(event, ...added) {
  const url = `${event.url}/forms/mlh`;
  const { key: _, ...form } = await ok(event.organizer.get(url));
  await ok(event.organizer.put(url, { ...form, questions: [...form.questions, ...added] }));
}

export const DATE_OF_BIRTH = { key: "dateOfBirth", label: "Date of birth", type: "date" };
