import { expect, it } from "vitest";
import { fromUuid, toUuid } from "../../../src/sdk/uuid.ts";
import { applicant, crowd, theAdmin, uniqueEmail } from "../../support/fixtures.ts";
import { ok, stranger } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";
import { GUARDIAN, OK, refused, seen, site, UNCHANGED, verifyLinks } from "./support.ts";

it("modifies, clears and keeps a row for each change", async () => {
  const { attendee, modify, history } = await site();
  const noor = await attendee({ github_username: "noor", ethnicity: "Mixed" });
  expect(await seen(modify(noor, noor))).toEqual(UNCHANGED);
  expect(await seen(modify(noor, { signed_waiver: true }))).toEqual(UNCHANGED);
  const changes = { previous_hackathons: 0, github_username: null, acceptance_status: "queue" };
  expect(await seen(modify(noor, { ...changes, ethnicity: "" }))).toEqual(OK);
  expect(await seen(modify(noor, { email_verified: true }))).toEqual(OK);
  expect(await history(noor)).toMatchObject([
    { ...noor, email_verified: true, outdated: true },
    { ...changes, ethnicity: null, email_verified: true, outdated: false },
  ]);
  await ok(modify(noor, { email_verified: "false" }));
  expect((await history(noor)).map((row) => row.email_verified)).toEqual([false, false]);
  expect(await mailTo(noor.email)).toHaveLength(1);
});

it("refuses a modify whole", async () => {
  const { attendee, modify, history } = await site({ seats: 0 });
  const [noor, other] = [await attendee(), await attendee()];
  for (const [changes, reply] of [
    [{ age: 16 }, refused("Minors must provide guardian information")],
    [{ email: other.email.toUpperCase() }, refused("Email already in use")],
    [{ surname: "" }, refused({ surname: "String cannot be empty" })],
    [
      { acceptance_status: "in" },
      refused({ acceptance_status: "'in' is not a valid AcceptanceStatusEnum" }),
    ],
    [{ acceptance_status: "accepted" }, [409, { message: "No seat is free." }]],
  ]) {
    expect(await seen(modify(noor, { grade: 9, ...changes }))).toEqual(reply);
  }
  expect(await seen(modify({ user_id: "x" }, {}))).toEqual(refused("User does not exist"));
  expect(await history(noor)).toHaveLength(1);
});

it("keeps verification apart for each address that a sign-up has had", async () => {
  const { attendee, modify, current, history } = await site();
  const noor = await attendee();
  const [first] = await verifyLinks(noor.email);
  await ok(stranger.get(first));
  const email = uniqueEmail();
  await ok(modify(noor, { email }));
  expect(await current(noor)).toMatchObject({ email, email_verified: false });
  expect((await stranger.get(first)).status).toBe(422);
  expect(await verifyLinks(email)).toHaveLength(1);
  await ok(modify(noor, { email: noor.email }));
  expect((await history(noor)).map((row) => row.email_verified)).toEqual([true, false, true]);
  expect(await mailTo(noor.email)).toHaveLength(1);
});

it("re-addresses natively too, but never someone who signs in", async () => {
  const { attendee, event, modify, staff } = await site();
  const email = uniqueEmail();
  const path = `${event.url}/registrations/${fromUuid((await attendee()).user_id)}`;
  expect(await ok(staff.patch(path, { email }))).toMatchObject({ email });
  const user_id = toUuid((await applicant(event)).registrationId);
  const { status, headers } = await modify({ user_id }, { email: uniqueEmail() });
  expect([status, headers.get("x-refusal-code")]).toEqual([409, "account_has_owner"]);
});

it("shows someone of another form, and hides a queue from its applicant", async () => {
  const { event, modify, current } = await site();
  const ada = await applicant(event, { answers: { shirtSize: "2XL" } });
  const row = await current({ user_id: toUuid(ada.registrationId) });
  expect(row).toMatchObject({ first_name: "Ada", grade: null, email_verified: true });
  for (const [acceptance_status, known] of [
    ["queue", "submitted"],
    ["waitlist_queue", "submitted"],
    ["waitlisted", "waitlisted"],
    ["rejected", "rejected"],
    ["accepted", "accepted"],
    ["queue", "submitted"],
    ["none", "submitted"],
  ]) {
    expect(await seen(modify(row, { ...row, acceptance_status }))).toEqual(OK);
    expect((await current(row)).acceptance_status).toBe(acceptance_status);
    expect((await ok(ada.get(`${event.url}/me`))).registration.status).toBe(known);
  }
});

it("hides an organizer's own unreleased decision from them", async () => {
  const { event, staff, search } = await site();
  await applicant(event, { who: staff, decision: "accepted" });
  expect(await search({ outdated: "*" })).toMatchObject([{ acceptance_status: "none" }]);
  expect(await search({ acceptance_status: "queue" })).toEqual([]);
});

it("shows a native check-in", async () => {
  const { event, staff, attendee, modify, current } = await site();
  const noor = await attendee();
  await ok(modify(noor, { acceptance_status: "accepted" }));
  const path = `${event.url}/registrations/${fromUuid(noor.user_id)}`;
  expect(await ok(staff.get(path))).toMatchObject({
    status: "accepted",
    answers: { shirtSize: "M" },
  });
  await ok(staff.patch(`${path}/admission`, { rsvp: "yes" }));
  await ok(staff.post(`${event.url}/check-ins`, { person: { email: noor.email }, nonce: "n" }));
  expect((await current(noor)).signed_in).toBe(true);
});

it("searches by text and by fields, over outdated rows too", async () => {
  const { attendee, modify, search, staff, users } = await site();
  const noor = await attendee({ age: 16, ...GUARDIAN, surname: "Åberg" });
  await attendee({ first_name: "Remy", student_phone_number: "4085550123" });
  await ok(modify(noor, { first_name: "Nour" }));
  const names = async (query) => (await search(query)).map((row) => [row.first_name, row.outdated]);
  const both = [
    ["Noor", true],
    ["Nour", false],
  ];
  for (const query of [noor.user_id, "åBER", noor.email, "pat sam", "pat@", "0199"]) {
    expect(await names(query)).toEqual(both);
  }
  expect(await names("408")).toEqual([["Remy", false]]);
  for (const query of ["%", "_", "Example High", { first_name: "Noor" }, { age: 16, grade: 1 }]) {
    expect(await names(query)).toEqual([]);
  }
  expect(await names({ age: 16, outdated: "*" })).toEqual(both);
  expect(await names({ outdated: true })).toEqual([both[0]]);
  expect(await names({ age: "16", signed_waver: false })).toEqual([["Nour", undefined]]);
  expect([await search({}), await search("")].map((rows) => rows.length)).toEqual([2, 2]);
  expect((await staff.post(`${users}/search`, { query: 1 })).status).toBe(400);
});

it("deletes once, keeps the history and frees the address", async () => {
  const { attendee, history, modify, search, users } = await site();
  const admin = await theAdmin();
  const noor = await attendee();
  const gone = refused("User does not exist");
  expect(await seen(admin.get(`${users}/delete/${noor.user_id}`))).toEqual(OK);
  expect(await seen(admin.get(`${users}/delete/${noor.user_id}`))).toEqual(gone);
  expect(await seen(modify(noor, { grade: 9 }))).toEqual(gone);
  expect(await seen(admin.get(`${users}/history/${toUuid("0".repeat(24))}`))).toEqual(gone);
  expect(await history(noor)).toEqual([{ ...noor, outdated: true }]);
  expect(await search({})).toEqual([]);
  expect((await attendee({ email: noor.email })).user_id).not.toBe(noor.user_id);
});

it("lists thousands in a trip for every 1,000", async () => {
  const { event, staff, users } = await site();
  await crowd(event, 1001);
  const { body, usage } = await staff.get(`${users}/list`);
  expect([new Set(body.map((row) => row.user_id)).size, usage.trips]).toEqual([1001, 3]);
});

it("keeps guests apart from attendees", async () => {
  const { base, attendee, search } = await site();
  const admin = await theAdmin();
  const call = (path, body) =>
    seen(
      body ? admin.post(`${base}/guest/v1/${path}`, body) : admin.get(`${base}/guest/v1/${path}`),
    );
  const noor = await attendee();
  const guest = { name: "Ana de Muestra", email: noor.email };
  const judge = { name: "Bo", email: uniqueEmail(), kind: "judge", phone: "ask at the desk" };
  expect([await call("signup", guest), await call("signup", judge)]).toEqual([OK, OK]);
  expect((await call("signup", guest))[1]).toEqual({
    status: "ok",
    message: "Guest already added (by email)",
  });
  expect(await call("signup", { ...guest, name: "" })).toEqual(
    refused({ name: "String cannot be empty" }),
  );
  const [, rows] = await call("list");
  expect(rows).toMatchObject([{ ...guest, phone: null, kind: null, signed_waiver: false }, judge]);

  const { guest_id } = rows[0];
  expect(await call(`modify/${guest_id}`, rows[0])).toEqual(UNCHANGED);
  expect(await call(`modify/${guest_id}`, { email: judge.email })).toEqual(
    refused("Email already in use"),
  );
  const changes = { name: "Ana", kind: "sponsor", signed_waiver: true };
  expect(await call(`modify/${guest_id}`, changes)).toEqual(OK);
  expect((await call("search", { query: "ana de" }))[1]).toMatchObject([{ outdated: true }]);
  expect((await call("search", { query: { name: "Ana" } }))[1]).toMatchObject([changes]);

  const missing = refused("Guest does not exist");
  expect(await call(`modify/${noor.user_id}`, {})).toEqual(missing);
  expect(await call(`delete/${noor.user_id}`)).toEqual(missing);
  expect([await call(`delete/${guest_id}`), await call(`delete/${guest_id}`)]).toEqual([
    OK,
    missing,
  ]);
  expect(await search({})).toEqual([noor]);
  expect(await mailTo(judge.email)).toEqual([]);
});

it("keeps an adult's guardian, and takes odd text and values without a fault", async () => {
  const { attendee, modify, current, search, staff, users } = await site();
  const surname = `O"Neil\\ 李${"x".repeat(60)}`;
  const noor = await attendee({ ...GUARDIAN, surname });
  expect(noor).toMatchObject({ age: 18, ...GUARDIAN });
  await ok(modify(noor, { age: 17 }));
  await ok(modify(noor, { age: 19 }));
  expect(await current(noor)).toMatchObject({ age: 19, ...GUARDIAN });
  expect(await search(surname)).toHaveLength(3);
  for (const odd of [[], { a: 1 }, -1e30]) {
    for (const name of ["email", "age", "ethnicity", "email_verified", "acceptance_status"]) {
      const query = { [name]: odd };
      const replies = [await modify(noor, query), await staff.post(`${users}/search`, { query })];
      expect(replies.map(({ body }) => Object.keys(body.message))).toEqual([[name], [name]]);
    }
  }
});
