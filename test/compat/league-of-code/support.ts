import { HOUR } from "../../../src/platform/time.ts";
import { fromNow } from "../../support/clock.ts";
import { person, theAdmin } from "../../support/fixtures.ts";
import { send } from "../../support/http.ts";

/** Calls a route with the token among the parameters. The reply is `[status, body]`. */
export async function call(who, method, path, fields = {}) {
  const all = { ...(who && { token: who.token }), ...fields };
  const reply = await (method === "GET"
    ? send(method, `/v1/${path}?${new URLSearchParams(all)}`)
    : send(method, `/v1/${path}`, { body: all }));
  return [reply.status, reply.body];
}

export const success = (data, status = 200) => [status, { status: "success", data }];
export const fail = (status, data) => [status, { status: "fail", data }];
export const error = (status, message) => [status, { status: "error", message }];
export const page = (list, pages = 1, number = 1) => success({ page: number, pages, list });

export async function dataOf(pending) {
  const [status, body] = await pending;
  if (status >= 300) throw new Error(`Expected success, got ${status}: ${JSON.stringify(body)}`);
  return body.data;
}

let serial = 0;

export async function user(name = "user") {
  const username = `${name}${++serial}`;
  return { ...(await person({ username })), username };
}

const inHours = (hours) =>
  fromNow(hours * HOUR)
    .slice(0, 16)
    .replace("T", " ");

export const matchFields = (changes) => ({
  title: `Match ${++serial}`,
  "short-description": "In short",
  "long-description": "At length",
  "start-date": inHours(2),
  "end-date": inHours(10),
  "min-members": 1,
  "max-members": 3,
  "is-visible": true,
  ...changes,
});

/** Starts in two hours and ends in ten. `listed` is how lists show it. */
export async function newMatch(changes) {
  const fields = matchFields(changes);
  const { slug } = await dataOf(call(await theAdmin(), "POST", "admin/match", fields));
  const listed = {
    title: fields.title,
    "start-date": fields["start-date"],
    "end-date": fields["end-date"],
    slug,
  };
  return { match: slug, listed };
}

export async function entrant(match) {
  const who = await user();
  return {
    ...who,
    party: (await dataOf(call(who, "POST", "match/join", { match })))["party-token"],
  };
}

/** A leader and those who joined them. */
export async function partyOf(match, size) {
  const members = [await entrant(match)];
  while (members.length < size) {
    members.push(await entrant(match));
    await dataOf(call(members.at(-1), "POST", "parties/join", { party: members[0].party }));
  }
  return members;
}

export const names = (members) => members.map(({ username }) => username);
