import { expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { save } from "../support/applying.ts";
import { fromNow } from "../support/clock.ts";
import { applicant, newEvent, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { apisOf, routesShowing } from "./every-read.ts";

let serial = 0;

/** Someone who applied only elsewhere, and an event whose own admin has filed them a draft. */
async function filedFromElsewhere(fields = {}) {
  const username = `zebulon${++serial}`;
  const profile = { firstName: "Zebulon", lastName: "Zebulon", city: "Zebulon" };
  const who = await person({ username, profile });
  await applicant(await newEvent(), { who, answers: { firstName: "Zebulon" } });
  const event = await newEvent({ presets: PRESETS.map(({ name }) => name), ...fields });
  const staff = await person({ role: "admin", event });
  const draft = { email: who.email, submit: false };
  const { id } = await ok(staff.post(`${event.url}/registrations`, draft));
  const seen = async (by = staff) => ok(by.get(`${event.url}/accounts/${who.id}`));
  return { who: { ...who, username, registrationId: id }, event, staff, seen };
}

it("shows an event's staff nothing of the profile in any API, until the person takes part", async () => {
  const running = { admission: "open", startsAt: fromNow(-DAY), endsAt: fromNow(DAY) };
  const { who, event, staff } = await filedFromElsewhere(running);
  const { url } = event;
  await ok(staff.post(`${url}/attendees/${who.registrationId}/admit`, {}));
  await ok(staff.post(`${url}/teams`, { leaderId: who.registrationId, open: true }));
  await ok(staff.post(`${url}/role-bindings`, { accountId: who.id, role: "judge" }));
  const showing = () => routesShowing(/zebulon/i, staff, event, who);
  const found = async () => [
    (await ok(staff.get(`${url}/accounts?q=zebulon`))).items.length,
    (await ok(staff.post(`/e/${event.slug}/api/get/user`, { filter: { firstName: "Zebulon" } })))
      .message.length,
    (await ok(stranger.get(`/api/v1/profiles/${who.username}`))).events.length,
  ];
  expect(await showing()).toEqual([]);
  expect(await found()).toEqual([0, 0, 0]);

  await ok(save(who, event, { shirtSize: "M" }));
  expect(apisOf(await showing())).toEqual(["hackerapi", "hackthe6ix", "league-of-code", "native"]);
  expect(await found()).toEqual([1, 1, 1]);
});

it("shows nothing of it through a role that the staff gave, either", async () => {
  const { who, event, staff, seen } = await filedFromElsewhere();
  await ok(staff.post(`${event.url}/role-bindings`, { accountId: who.id, role: "judge" }));
  await ok(staff.delete(`${event.url}/registrations/${who.registrationId}`));
  const inLcs = async ({ token }) =>
    (await ok(stranger.post(`/e/${event.slug}/read`, { token, query: { email: who.email } }))).body;
  expect(await seen()).toMatchObject({ username: null });
  expect(await inLcs(staff)).toMatchObject([{ first_name: "" }]);
  expect(await inLcs(await theAdmin())).toMatchObject([{ first_name: "Zebulon" }]);
});

it("opens the profile at a yes or an accepted invitation, and not at a no", async () => {
  for (const attending of [false, true]) {
    const { who, event, staff, seen } = await filedFromElsewhere();
    const record = `${event.url}/registrations/${who.registrationId}`;
    await ok(staff.post(`${event.url}/attendees/${who.registrationId}/admit`, { checkIn: false }));
    await ok(staff.put(`${record}/status`, { status: "accepted" }));
    await ok(who.post(`${event.url}/me/rsvp`, { attending }));
    expect((await seen()).username).toBe(attending ? who.username : null);

    await ok(staff.post(`${event.url}/invitations`, { emails: [who.email], roles: ["judge"] }));
    const token = await linkTokenFor(who.email, "invitation");
    await ok(who.post("/api/v1/invitations/accept", { token }));
    expect((await seen()).profile.city).toBe("Zebulon");
  }
});

it("keeps the profile out of the event's mail, and open to the deployment's admin", async () => {
  const { who, event, staff, seen } = await filedFromElsewhere();
  const template = { subject: "For [{{ firstName }}]", body: "Hello" };
  await ok(staff.put(`${event.url}/mail/templates/hello`, template));
  const send = { template: "hello", recipients: [{ email: who.email }] };
  expect(await outcome(staff.post(`${event.url}/mail/sends`, send))).toBe("202");
  expect((await mailTo(who.email))[0].subject).toBe("For []");
  await ok(save(who, event, { shirtSize: "M" }));
  await ok(staff.post(`${event.url}/mail/sends`, send));
  expect((await mailTo(who.email))[0].subject).toBe("For [Zebulon]");

  const other = await filedFromElsewhere();
  expect((await other.seen(await theAdmin())).profile.city).toBe("Zebulon");
  expect((await seen()).profile.city).toBe("Zebulon");
});
