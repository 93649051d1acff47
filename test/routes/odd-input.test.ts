import { expect, it } from "vitest";
import { eventWithForm, faults, mine, statusOf } from "../support/applying.ts";
import { applicant, newEvent, person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";

const ODD_TEXTS = ["a\0b", "\0", "a\ud800", "\u0301", "__proto__", "'\"\\?$.[*"];

it.each(["9999-12-31T23:59:59-05:00", "0000-01-01T00:00:00+05:00"])(
  "refuses %s, whose year in UTC does not have four digits",
  async (at) => {
    const event = await newEvent();
    expect(Object.keys(await faults(event.organizer.patch(event.url, { endsAt: at })))).toEqual([
      "endsAt",
    ]);
    expect(await outcome(stranger.get("/api/v1/events"))).toBe("200");
  },
);

it.each(ODD_TEXTS)("never answers with a 5xx when %j is written, read or sought", async (text) => {
  const [event, admin] = [await newEvent(), await theAdmin()];
  const [hacker, { registrationId }] = [await person(), await applicant(event)];
  const record = `${event.url}/registrations/${registrationId}`;
  const entry = {
    answers: { firstName: text, school: text },
    extras: { [text]: { [text]: text } },
  };
  const question = { key: "a", label: text, type: "choice", choices: [text] };
  const markIf = { question: "a", is: "oneOf", value: [text] };
  const form = {
    name: text,
    questions: [question],
    rubric: [{ key: "b", label: text, max: 1, markIf }],
  };
  const inUrl = encodeURIComponent(text.toWellFormed());
  const calls = [
    [hacker, "patch", "/api/v1/me", { profile: { firstName: text, school: text } }],
    [hacker, "put", mine(event), entry],
    [hacker, "put", mine(event), { answers: { [text]: text } }],
    [hacker, "get", `${mine(event)}/history`],
    [admin, "patch", event.url, { name: text, brief: text, settings: { prizeTracks: [text] } }],
    [admin, "patch", record, { ...entry, staffNotes: text }],
    [
      admin,
      "post",
      `${event.url}/registrations`,
      { email: uniqueEmail(), submit: false, ...entry },
    ],
    [admin, "get", `${record}/history`],
    [admin, "put", `${event.url}/forms/odd`, form],
    [admin, "post", `${event.url}/schools/merge`, { from: text, into: "Example University" }],
    [admin, "post", `${event.url}/schools/merge`, { from: "Example University", into: text }],
    [admin, "post", `${event.url}/api-tokens`, { name: text, roles: ["judge"] }],
    [stranger, "get", `${event.url}/schools?q=${inUrl}`],
    [admin, "get", `/api/v1/accounts?q=${inUrl}`],
    [admin, "get", `${event.url}/audit-trail?action=${inUrl}`],
    [admin, "get", `${event.url}/audit-trail`],
    [admin, "get", `${event.url}/forms/${inUrl}`],
    [admin, "get", `${event.url}/statistics`],
    [admin, "get", `/api/v1/events/${inUrl}%E0%A4%A`],
    [hacker, "get", `${event.url}/me`],
  ];
  const surprises = [];
  for (const [who, method, path, body] of calls) {
    const result = await outcome(who[method](path, body));
    if (/^5|route_not_found/.test(result)) surprises.push(`${method} ${path}: ${result}`);
  }
  expect(surprises).toEqual([]);
});

it.each(ODD_TEXTS)("gives back the text %j as a client's own data held it", async (text) => {
  const [event, hacker] = [await newEvent(), await person()];
  const extras = { note: text, list: [text] };
  await ok(hacker.put(mine(event), { extras }));
  const { registration } = await statusOf(hacker, event);
  expect(registration.extras).toEqual(extras);
});

it("tells two uploads of one length apart under one Idempotency-Key", async () => {
  const event = await eventWithForm({});
  const upload = (address) =>
    event.organizer.post(`${event.url}/registrations/import`, undefined, {
      raw: `email\n${address}\n`,
      headers: { "idempotency-key": "first" },
    });
  const first = await ok(upload("aa@example.com"));
  expect(await ok(upload("aa@example.com"))).toEqual(first);
  expect(await outcome(upload("bb@example.com"))).toBe("409 idempotency_key_reused");
});
