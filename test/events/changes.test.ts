import { describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/platform/time.ts";
import {
  decide,
  everyone,
  ranked,
  release,
  statuses,
  subjects,
  urlOf,
  WAITLISTED,
} from "../admissions/support.ts";
import { teamOf } from "../projects/support.ts";
import { mark, reshapeForm, teamUp } from "../review/support.ts";
import { mine } from "../support/applying.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  holderOf,
  newEvent,
  person,
  theAdmin,
} from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { runCron } from "../support/jobs.ts";

const REJECTED = { decision: "rejected", releasedDecision: "rejected" };

const change = (event, body, who = event.organizer) => who.patch(event.url, body);

const preview = (event, body, who = event.organizer) =>
  ok(who.patch(`${event.url}?dryRun=true`, body));

const effectsOf = async (event, body) =>
  (await preview(event, body)).consequences.map(({ code, affected }) => [code, affected?.count]);

it("refuses a stale copy of the settings, and is not moved by applicants", async () => {
  const event = await newEvent();
  await applicant(event, ACCEPTED);
  const { version } = await ok(change(event, { name: "One", version: event.version }));
  expect(await outcome(change(event, { name: "Two", version: event.version }))).toBe(
    "409 version_conflict",
  );
  expect((await ok(change(event, { settings: { blindReview: true }, version }))).name).toBe("One");
});

describe("a mistyped RSVP deadline", () => {
  const BEFORE = ["accepted", "accepted", "waitlisted", "waitlisted"];

  async function fullEvent() {
    const event = await newEvent({
      seats: 2,
      rsvpDeadlineAt: fromNow(DAY),
      settings: { refillWaitlist: true },
    });
    return {
      event,
      people: await ranked(event, 4, (place) => (place < 2 ? ACCEPTED : WAITLISTED)),
    };
  }

  it("shows in a dry run, which changes nothing", async () => {
    const { event } = await fullEvent();
    const slip = { rsvpDeadlineAt: fromNow(-365 * DAY) };
    expect(await effectsOf(event, slip)).toEqual([
      ["offers_expire", 2],
      ["waitlist_offered", 2],
    ]);
    expect((await preview(event, slip)).consequences[0].affected.names).toEqual([
      "Ada Example",
      "Ada Example",
    ]);
    const blind = await preview(event, slip, await holderOf(event, "events:manage"));
    expect(blind.consequences.map(({ affected }) => affected)).toEqual([undefined, undefined]);
    expect(await statuses(event)).toEqual(BEFORE);
    expect((await ok(event.organizer.get(event.url))).version).toBe(event.version);
  });

  it.each([
    ["the event's", (event, _, at) => change(event, { rsvpDeadlineAt: at })],
    [
      "one person's",
      (event, [first], at) =>
        event.organizer.patch(urlOf(event, first), { personalDeadlines: { rsvpDeadlineAt: at } }),
    ],
  ])("gives everything back if %s is corrected within 15 minutes", async (_, setDeadline) => {
    const { event, people } = await fullEvent();
    await ok(setDeadline(event, people, fromNow(-365 * DAY)));
    expect((await statuses(event))[0]).toBe("expired");
    advanceClock(14 * MINUTE);
    await runCron();
    expect((await statuses(event)).slice(2)).toEqual(["waitlisted", "waitlisted"]);

    await ok(setDeadline(event, people, fromNow(DAY)));
    advanceClock(HOUR);
    await runCron();
    expect(await statuses(event)).toEqual(BEFORE);
    expect(await Promise.all(people.map(subjects))).toEqual([[], [], [], []]);
  });

  it("refills the seats once 15 minutes have passed", async () => {
    const { event } = await fullEvent();
    await ok(change(event, { rsvpDeadlineAt: fromNow(-DAY) }));
    await statuses(event);
    advanceClock(16 * MINUTE);
    await runCron();
    expect(await statuses(event)).toEqual(["expired", "expired", "accepted", "accepted"]);
  });

  it("is warned of when it falls after the event", async () => {
    const event = await newEvent({ startsAt: fromNow(DAY), endsAt: fromNow(2 * DAY) });
    const { warnings } = await preview(event, { rsvpDeadlineAt: fromNow(60 * DAY) });
    expect(warnings).toMatchObject([{ field: "rsvpDeadlineAt", code: "contradictory_dates" }]);
  });
});

it("publishes nobody who applied before admission became open", async () => {
  const event = await newEvent({ seats: 1 });
  const early = await applicants(event, 2, (index) => (index ? REJECTED : {}));
  for (const [index, who] of early.entries())
    await ok(who.patch("/api/v1/me", { username: `early${index}` }));
  expect(await effectsOf(event, { admission: "open" })).toEqual([
    ["admission_opens", undefined],
    ["applicants_passed_over", 1],
  ]);
  advanceClock(MINUTE);
  await ok(change(event, { admission: "open" }));
  advanceClock(MINUTE);
  await applicant(event, { who: await person({ username: "newcomer" }), ...CONFIRMED });
  const eventsOf = async (name) =>
    (await ok(stranger.get(`/api/v1/profiles/${name}`))).events.length;
  expect(await Promise.all(["early0", "early1", "newcomer"].map(eventsOf))).toEqual([0, 0, 1]);
});

it("leads an old slug to its event until its manager gives it to another", async () => {
  const [event, other] = [await newEvent(), await newEvent()];
  await ok(change(event, { slug: `${event.slug}-new` }));
  expect((await ok(stranger.get(event.url))).id).toBe(event.id);
  expect((await change(other, { slug: event.slug })).status).toBe(409);

  const admin = await theAdmin();
  expect((await preview(other, { slug: event.slug }, admin)).consequences).toMatchObject([
    { code: "slug_taken_over" },
  ]);
  await ok(change(other, { slug: event.slug }, admin));
  expect((await ok(stranger.get(event.url))).id).toBe(other.id);
});

it("tells nobody anything from a deleted event", async () => {
  const [event, admin] = [await newEvent(), await theAdmin()];
  const who = await applicant(event);
  await ok(decide(event, who, "accepted"));
  await ok(admin.delete(event.url));
  const asAdmin = { ...event, organizer: admin };
  expect(await outcome(release(asAdmin))).toBe("409 event_deleted");
  expect(await outcome(decide(asAdmin, who, "accepted", { release: true }))).toBe(
    "409 event_deleted",
  );
  expect(await subjects(who)).toEqual([]);
});

it("keeps scores and the waitlist's order until a new category is marked", async () => {
  const event = await newEvent();
  const people = await ranked(event, 3, () => WAITLISTED);
  const ranks = async () =>
    (await ok(event.organizer.get(`${event.url}/ranks`))).items.map(
      ({ registration, finalScore }) => [registration.id, finalScore],
    );
  const before = await ranks();
  expect(before.map(([, score]) => score)).toEqual([100, 80, 60]);
  await reshapeForm(event, ({ rubric }) => ({
    rubric: [...rubric, { key: "fit", label: "Fit", max: 5, weight: 10 }],
  }));
  expect(await ranks()).toEqual(before);

  await ok(mark(event, people[0], { fit: 0 }));
  expect((await everyone(event)).map(({ id }) => id)).toEqual(
    [1, 2, 0].map((at) => people[at].registrationId),
  );
});

it("lets a kept score follow later changes to its weights and marks", async () => {
  const event = await newEvent();
  const people = await applicants(event, 2);
  await ok(mark(event, people[0], { motivation: 1, experience: 5 }));
  await ok(mark(event, people[1], { motivation: 4, experience: 0 }));
  const scores = async () =>
    (await ok(event.organizer.get(`${event.url}/ranks`))).items.map(({ finalScore }) => finalScore);
  await reshapeForm(event, ({ rubric }) => ({
    rubric: [...rubric, { key: "fit", label: "Fit", max: 5 }],
  }));
  expect(await scores()).toEqual([60, 40]);
  await reshapeForm(event, ({ rubric }) => ({
    rubric: rubric.filter(({ key }) => key !== "experience"),
  }));
  expect(await scores()).toEqual([80, 20]);
  await ok(mark(event, people[0], { motivation: 5 }));
  expect(await scores()).toEqual([100, 80]);
});

it("promises no news to someone who withdraws after a rejection and submits again", async () => {
  const event = await newEvent();
  const who = await applicant(event, REJECTED);
  await ok(who.post(`${mine(event)}/withdraw`, {}));
  const before = await subjects(who);
  expect((await ok(who.post(`${mine(event)}/submit`, {}))).status).toBe("rejected");
  expect(await subjects(who)).toEqual(before);
});

describe("an entered project", () => {
  let serial = 0;
  async function entered(fields, size) {
    const event = await newEvent({ startsAt: fromNow(-HOUR), endsAt: fromNow(HOUR), ...fields });
    const team = await teamOf(event, ...Array.from({ length: size }, () => `maker${++serial}`));
    const project = await ok(
      team.leader.patch(`${event.url}/me/project`, {
        title: "Kite",
        tracks: fields.settings?.prizeTracks,
      }),
    );
    const listed = async (query = "") =>
      (await ok(event.organizer.get(`${event.url}/projects${query}`))).items.map(
        ({ title }) => title,
      );
    return { event, team, project, listed };
  }

  it("stays in when teams must be smaller, or a maker is erased", async () => {
    const { event, team, listed } = await entered({ minTeamSize: 3 }, 3);
    expect(await effectsOf(event, { minTeamSize: 2, maxTeamSize: 2 })).toEqual([
      ["teams_too_large", 1],
    ]);
    await ok(change(event, { minTeamSize: 2, maxTeamSize: 2 }));
    expect(await listed()).toEqual(["Kite"]);
    await ok(change(event, { minTeamSize: 3, maxTeamSize: 3 }));
    await ok(
      (await theAdmin()).post(`/api/v1/accounts/${team.leader.id}/erase`, {
        confirmEmail: team.leader.email,
      }),
    );
    expect(await listed()).toEqual(["Kite"]);
  });

  it("follows a renamed track, and can be edited after one is removed", async () => {
    const { event, team, listed } = await entered({ settings: { prizeTracks: ["AI", "Art"] } }, 1);
    const body = {
      settings: { prizeTracks: ["Best AI"] },
      renamedTracks: [{ from: "AI", to: "Best AI" }],
    };
    expect(await effectsOf(event, body)).toEqual([
      ["track_renamed", 1],
      ["track_removed", 1],
    ]);
    await ok(change(event, body));
    expect(await listed("?track=Best AI")).toEqual(["Kite"]);
    const { tracks } = await ok(team.leader.get(`${event.url}/me/project`));
    expect(
      (await ok(team.leader.patch(`${event.url}/me/project`, { tracks, title: "Kite 2" }))).tracks,
    ).toEqual(["Best AI", "Art"]);
  });

  it("refuses a stale copy, as its team does", async () => {
    const { event, team, project } = await entered({}, 1);
    await ok(event.organizer.patch(`${event.url}/projects/${project.id}`, { title: "Corrected" }));
    const stale = { title: "Kite", version: project.version };
    expect(await outcome(team.leader.patch(`${event.url}/me/project`, stale))).toBe(
      "409 version_conflict",
    );

    const { version } = await ok(team.leader.get(`${event.url}/me/team`));
    await ok(event.organizer.patch(`${event.url}/teams/${team.id}`, { name: "Polite" }));
    expect(
      await outcome(team.leader.patch(`${event.url}/me/team`, { name: "Crew", version })),
    ).toBe("409 version_conflict");
  });
});

describe("teams after decisions", () => {
  async function teamAfterClosing(...facts) {
    const event = await newEvent({ startsAt: fromNow(2 * DAY), endsAt: fromNow(3 * DAY) });
    const members = await applicants(event, facts.length, (index) => facts[index]);
    await teamUp(event, members);
    await ok(change(event, { applicationsCloseAt: fromNow(-MINUTE) }));
    return { members, url: `${event.url}/me/team` };
  }

  it("have a name, even where none was given", async () => {
    const { members, url } = await teamAfterClosing(CONFIRMED);
    expect((await ok(members[0].patch(url, { name: " \u200b" }))).name).toMatch(
      /^Team [0-9A-F]{4}$/,
    );
  });

  it("let a rejected leader pass on the lead, or leave", async () => {
    const {
      members: [leader, coming],
      url,
    } = await teamAfterClosing(REJECTED, CONFIRMED);
    await ok(leader.patch(url, { leaderId: coming.registrationId }));
    await ok(leader.post(`${url}/leave`));
    expect((await ok(coming.get(url))).members).toHaveLength(1);
  });

  it("let those who are coming take over and clear places, blind to unreleased decisions", async () => {
    const { members, url } = await teamAfterClosing(
      REJECTED,
      CONFIRMED,
      { ...ACCEPTED, holdsSeat: false, rsvp: "no" },
      { decision: "rejected" },
    );
    const [leader, coming, declined, untold] = members;
    expect((await ok(coming.get(url))).members.map(({ absent }) => absent)).toEqual([
      true,
      undefined,
      true,
      undefined,
    ]);
    expect((await ok(untold.get(url))).members.some(({ absent }) => absent)).toBe(false);

    const remove = (who) => outcome(coming.delete(`${url}/members/${who.registrationId}`));
    expect([await remove(untold), await remove(declined)]).toEqual(["403 not_team_leader", "204"]);
    await ok(coming.patch(url, { leaderId: coming.registrationId }));
    expect(await remove(leader)).toBe("204");
  });
});
