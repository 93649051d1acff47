import { describe, expect, it } from "vitest";
import { term } from "../search/support.ts";
import { changeForm, without, withQuestion } from "../support/applying.ts";
import { ACCEPTED, applicant, holderOf, newEvent, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { jobsSettled, mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";

const MLH = { key: "mlh" };

const saveFilter = (event, name, filter, more) =>
  event.organizer.put(`${event.url}/saved-filters/${name}`, { filter, ...more });

async function matches(event, savedFilter) {
  const { items } = await ok(
    event.organizer.post(`${event.url}/registrations/search`, { savedFilter }),
  );
  return items.map(({ email }) => email).sort();
}

async function usersOf(event, thing, who = event.organizer) {
  const { items } = await ok(who.get(`${event.url}/uses?${new URLSearchParams(thing)}`));
  return items.map(({ label }) => label);
}

async function addList(event, name) {
  await ok((await theAdmin()).put(`${event.url}/mailing-lists/${name}`, { savedFilter: name }));
  await jobsSettled();
}

describe("what uses a thing", () => {
  it("is listed by name, for a question, choice, category, filter, template and checkpoint", async () => {
    const event = await newEvent();
    const who = await applicant(event, { ...ACCEPTED, rsvp: "yes" });
    await ok(saveFilter(event, "small", term("answers.shirtSize", "in", ["S", "XS"])));
    await ok(saveFilter(event, "strong", term("scores.final", "gt", 50)));
    await addList(event, "small");
    await ok(event.organizer.post(`${event.url}/checkpoints`, { key: "lunch", name: "Lunch" }));
    const person = { registrationId: who.registrationId };
    await ok(event.organizer.post(`${event.url}/check-ins`, { person }));
    await ok(event.organizer.post(`${event.url}/checkpoints/lunch/scans`, { person }));

    const small = "the saved filter “small”";
    expect(await usersOf(event, { kind: "question", key: "shirtSize" })).toEqual([small]);
    expect(await usersOf(event, { kind: "choice", key: "shirtSize", choice: "S" })).toEqual([
      small,
    ]);
    expect(await usersOf(event, { kind: "choice", key: "shirtSize", choice: "L" })).toEqual([]);
    expect(await usersOf(event, { kind: "question", key: "age", form: "mlh" })).toContain(
      "the question “Guardian's name”",
    );
    expect(await usersOf(event, { kind: "category", key: "motivation" })).toContain(
      "the saved filter “strong”",
    );
    expect(await usersOf(event, { kind: "savedFilter", key: "small" })).toEqual([
      "the mailing list “small”",
    ]);
    await ok(event.organizer.patch(event.url, { settings: { rsvpReminderHours: 24 } }));
    expect(await usersOf(event, { kind: "template", key: "rsvp-reminder" })).toEqual([
      "the reminder before the deadline",
    ]);
    expect(await usersOf(event, { kind: "checkpoint", key: "lunch" })).toEqual([
      expect.stringContaining("(1)"),
    ]);

    const editor = await holderOf(event, "events:manage");
    expect(await usersOf(event, { kind: "question", key: "shirtSize" }, editor)).toEqual([
      "the saved filter that your role cannot see",
    ]);
    expect(await outcome(editor.get(`${event.url}/uses?kind=savedFilter&key=small`))).toBe(
      "403 forbidden",
    );
  });

  it("keeps a question under a saved filter, also where another form asks it", async () => {
    const event = await newEvent();
    const blank = await applicant(event);
    await applicant(event, { answers: { shirtSize: "M" } });
    await ok(saveFilter(event, "no-shirt", term("answers.shirtSize", "exists", false)));

    for (const change of [
      without("shirtSize"),
      withQuestion("shirtSize", { read: ["applicant"] }),
    ]) {
      for (const dryRun of [true, false]) {
        const { status, body } = await changeForm(event, change, { ...MLH, dryRun });
        expect([status, body.code, body.detail]).toEqual([
          409,
          "still_in_use",
          expect.stringContaining("“no-shirt”"),
        ]);
      }
    }
    expect(await matches(event, "no-shirt")).toEqual([blank.email]);
    await ok(event.organizer.delete(`${event.url}/saved-filters/no-shirt`));
    await ok(changeForm(event, without("shirtSize"), MLH));
  });

  it("keeps a choice under a filter, and a filter under a list", async () => {
    const event = await newEvent();
    await ok(saveFilter(event, "small", term("answers.shirtSize", "eq", "S")));
    await addList(event, "small");
    const change = withQuestion("shirtSize", { choices: ["M", "L"] });
    expect(await outcome(changeForm(event, change, MLH))).toBe("409 still_in_use");
    const { body } = await event.organizer.delete(`${event.url}/saved-filters/small`);
    expect([body.code, body.detail]).toEqual([
      "saved_filter_in_use",
      expect.stringContaining("mailing list “small”"),
    ]);
  });
});

it("lets people off a list whose question 0.1.0 removed, and says what is wrong", async () => {
  const event = await newEvent();
  const [stays, leaves] = [await applicant(event), await applicant(event)];
  await ok(saveFilter(event, "keen", term("answers.codeOfConduct", "eq", true)));
  await addList(event, "keen");
  await env.DB.prepare("update saved_filters set filter = ? where event_id = ? and name = 'keen'")
    .bind(JSON.stringify(term("answers.gone", "eq", true)), event.id)
    .run();

  await ok(
    event.organizer.put(`${event.url}/mail/templates/news`, { subject: "News", body: "Hello" }),
  );
  await ok(
    event.organizer.post(`${event.url}/mail/sends`, {
      template: "news",
      filter: { and: [] },
    }),
  );
  const [, token] = /unsubscribe#token=(\S+)/.exec((await mailTo(leaves.email))[0].text);
  await ok(stranger.post("/api/v1/unsubscribe", { token }));
  await applicant(event);
  await jobsSettled();

  const lists = await ok(stranger.get("/dev/lists"));
  expect(lists.find((list) => list.event === event.slug).members.map(({ email }) => email)).toEqual(
    [stays.email],
  );
  const { items } = await ok(event.organizer.get(`${event.url}/mailing-lists`));
  expect(items[0].problem).toContain("removed");
});

it("carries saved filters along when a school is merged", async () => {
  const event = await newEvent();
  const [elm, oak] = [
    await applicant(event, { answers: { school: "U of E" } }),
    await applicant(event),
  ];
  const rules = {
    named: term("answers.school", "eq", "U of E"),
    listed: term("answers.school", "in", ["U of E", "Nowhere"]),
    worded: term("answers.school", "contains", "u of"),
    others: term("answers.school", "ne", "U of E"),
  };
  for (const [name, filter] of Object.entries(rules)) await ok(saveFilter(event, name, filter));
  const merged = await ok(
    event.organizer.post(`${event.url}/schools/merge`, { from: "U of E", into: "Elm College" }),
  );
  expect(merged.savedFilters).toEqual(["listed", "named", "others", "worded"]);
  for (const name of ["named", "listed", "worded"])
    expect(await matches(event, name)).toEqual([elm.email]);
  expect(await matches(event, "others")).toEqual([oak.email]);
});

it("refuses a stale copy of a saved filter or a template", async () => {
  const event = await newEvent();
  const writes = [
    (more) => saveFilter(event, "mine", { and: [] }, more),
    (more) =>
      event.organizer.put(`${event.url}/mail/templates/news`, { subject: "A", body: "B", ...more }),
  ];
  for (const write of writes) {
    const { version } = await ok(write({ version: 0 }));
    expect(await outcome(write({ version: 0 }))).toBe("409 version_conflict");
    await ok(write({ version }));
    expect(await outcome(write({ version }))).toBe("409 version_conflict");
    await ok(write({}));
  }
});

it("says whom a decision's mail would mislead", async () => {
  const event = await newEvent();
  await applicant(event, ACCEPTED);
  await applicant(event, { decision: "rejected", releasedDecision: "rejected" });
  await applicant(event, { decision: "accepted", holdsSeat: true });
  const send = { template: "accepted", filter: { and: [] } };
  const { otherStatuses } = await ok(
    event.organizer.post(`${event.url}/mail/sends?dryRun=true`, send),
  );
  expect(otherStatuses).toEqual([
    { status: "rejected", count: 1 },
    { status: "submitted", count: 1 },
  ]);
});
