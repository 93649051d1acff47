import { expect, it } from "vitest";
import { toUuid } from "../../src/sdk/uuid.ts";
import { person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { data } from "./hackerapi/support.ts";
import { at, message, userOf } from "./hackthe6ix/support.ts";
import { lcsEvent } from "./lcs/support.ts";

/** Each status in the words of the native API, LCS, HackerAPI, Hack the 6ix and Los Altos. */
const WORDS = {
  draft: ["draft", "unregistered", "None", "Not Applied", "none"],
  submitted: ["submitted", "registered", "Applied", "Applied", "none"],
  rejected: ["rejected", "rejected", "Declined", "Rejected", "rejected"],
  waitlisted: ["waitlisted", "waitlist", "Waitlisted", "Waitlisted", "waitlisted"],
  accepted: ["accepted", "confirmation", "Accepted", "Accepted", "accepted"],
  expired: ["expired", "not-coming", "Withdrawn", "Invitation Expired", "accepted"],
  declined: ["declined", "not-coming", "Withdrawn", "Declined", "accepted"],
  confirmed: ["confirmed", "coming", "Confirmed", "Confirmed", "accepted"],
  guaranteed: ["confirmed", "confirmed", "Confirmed", "Confirmed", "accepted"],
  checkedIn: ["checkedIn", "checked-in", "Checked-in", "Checked In", "accepted"],
  withdrawn: ["withdrawn", "unregistered", "Withdrawn", "Declined", "none"],
};

/** Someone with a draft, at an event that has every API's form. */
async function journey() {
  const event = await lcsEvent({ presets: ["mlh", "lcs", "hackerapi", "hackthe6ix", "los-altos"] });
  const { base, url, organizer: staff } = event;
  const who = await person();
  await ok(event.set(who, who, { first_name: "Noor", last_name: "Sample", shirt_size: "XXL" }));
  const { id } = (await ok(who.get(`${url}/me`))).registration;
  const record = `${url}/registrations/${id}`;
  const ht6 = { own: at(event, who), staff: at(event, staff) };
  const losAltos = `${base}/registration/v1`;
  const search = (by) => by.post(`${losAltos}/search`, { query: { email: who.email } });

  const ownReplies = async () => ({
    native: await ok(who.get(`${url}/me`)),
    history: await ok(who.get(`${url}/me/registration/history`)),
    lcs: await event.own(who),
    lcsRead: await event.find({ registration_status: "confirmation" }, who),
    hackerApi: await data(who.get(`${base}/api/hacker/self`)),
    ht6: await message(ht6.own.get("profile")),
    losAltos: (await search(who)).status,
  });
  const staffReplies = async () => ({
    native: await ok(staff.get(record)),
    lcs: await event.user(who),
    hackerApi: await data(staff.get(`${base}/api/hacker/${id}`)),
    ht6: await userOf(ht6, who),
    losAltos: (await ok(search(staff)))[0],
  });
  return {
    ...{ event, staff, who, id, record, ht6, ownReplies, staffReplies },
    lcs: (by, registration_status) => event.set(by, who, { registration_status }),
    hackerApi: (by, action, body) => by.patch(`${base}/api/hacker/${action}/${id}`, body),
    losAltos: (acceptance_status) =>
      staff.post(`${losAltos}/modify/${toUuid(id)}`, { acceptance_status }),
  };
}

it("follows one person through every status, set by each API in turn, and all five agree", async () => {
  const { staff, who, record, ht6, lcs, hackerApi, losAltos, ...read } = await journey();
  const pastDeadline = { personalDeadlines: { rsvpDeadlineAt: "2020-01-01T00:00:00Z" } };
  const waitlist = { status: { waitlisted: true, rejected: false } };
  for (const [status, move] of [
    ["draft", () => staff.get(record)],
    ["submitted", () => lcs(who, "registered")],
    ["withdrawn", () => hackerApi(staff, "status", { status: "Withdrawn" })],
    ["submitted", () => lcs(who, "registered")],
    ["rejected", () => hackerApi(staff, "status", { status: "Declined" })],
    ["waitlisted", () => ht6.staff.edit("user", { _id: who.id }, waitlist)],
    ["accepted", () => losAltos("accepted")],
    ["expired", () => staff.patch(record, pastDeadline)],
    ["accepted", () => staff.put(`${record}/status`, { status: "accepted" })],
    ["declined", () => hackerApi(who, "confirmation", { confirm: false })],
    ["confirmed", () => ht6.own.post("rsvp", { rsvp: { attending: true } })],
    ["guaranteed", () => lcs(staff, "confirmed")],
    ["checkedIn", () => hackerApi(staff, "checkin")],
  ]) {
    await ok(move());
    const [own, seen] = [await read.ownReplies(), await read.staffReplies()];
    const words = (native, { lcs, hackerApi, ht6 }) => [
      native.status,
      lcs.registration_status,
      hackerApi.status,
      ht6.status.textStatus,
    ];
    expect([...words(seen.native, seen), seen.losAltos.acceptance_status]).toEqual(WORDS[status]);
    expect(words(own.native.registration, own)).toEqual(WORDS[status].slice(0, 4));
    expect(
      [seen.lcs.day_of.checkIn, seen.ht6.status.checkedIn, seen.losAltos.signed_in],
      status,
    ).toEqual(Array(3).fill(status === "checkedIn"));
  }
  const seen = await read.staffReplies();
  expect([
    seen.native.answers.shirtSize,
    seen.lcs.shirt_size,
    seen.hackerApi.application.accommodation.shirtSize,
    seen.ht6.firstName,
    seen.losAltos.first_name,
  ]).toEqual(["2XL", "XXL", "XXL", "Noor", "Noor"]);
});

it("changes no reply to the applicant while a decision is unreleased", async () => {
  const { staff, who, record, ht6, lcs, hackerApi, losAltos, ...read } = await journey();
  const decide = (decision, release) => staff.put(`${record}/decision`, { decision, release });
  /** What they are told when they try to answer an offer. */
  const attempts = async () => [
    (await lcs(who, "coming")).headers.get("x-dropped-keys"),
    (await hackerApi(who, "confirmation", { confirm: true })).text,
    (await ht6.own.post("rsvp", { rsvp: { attending: true } })).text,
    (await who.post(`${read.event.url}/me/rsvp`, { attending: true })).body.code,
  ];
  await ok(lcs(who, "registered"));
  const before = [await attempts(), await read.ownReplies()];
  expect(before[1].losAltos).toBe(401);
  for (const [move, ...toStaff] of [
    [() => losAltos("waitlist_queue"), "waitlisted", "Waitlisted", "waitlist_queue"],
    [() => decide("rejected"), "rejected", "Rejected", "rejected"],
    [
      () => ht6.staff.edit("user", { _id: who.id }, { status: { accepted: true } }),
      ...["accepted", "Accepted", "queue"],
    ],
  ]) {
    await ok(move());
    const { native, ht6: user, losAltos: row } = await read.staffReplies();
    expect([native.decision, user.status.internalTextStatus, row.acceptance_status]).toEqual(
      toStaff,
    );
    expect([await attempts(), await read.ownReplies()]).toEqual(before);
  }

  await ok(decide("accepted", true));
  const offered = await read.ownReplies();
  expect(offered.lcs.registration_status).toBe("confirmation");
  await ok(decide("rejected"));
  expect(await read.ownReplies()).toEqual(offered);
});
