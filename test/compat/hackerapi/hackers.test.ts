import { expect, it } from "vitest";
import { ACCEPTED, applicant, NOBODY, person } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { APPLICATION, changed, DENIED, data, faulty, said, site } from "./support.ts";

const WRONG_STATUS = "409 Conflict with hacker status";

it("takes an application, moves a draft, and gives it back as it came", async () => {
  const { api, event, staff } = await site();
  const [imani, other] = [await person(), await person()];
  const apply = (who, application) =>
    who.post(`${api}/hacker`, { accountId: imani.id, application });
  expect((await imani.get(`${api}/hacker/self`)).status).toBe(409);
  await ok(imani.put(`${event.url}/me/registration`, { answers: { school: "Elsewhere" } }));
  expect((await data(imani.get(`${api}/hacker/self`))).status).toBe("None");
  expect(await said(apply(other, APPLICATION))).toBe(DENIED);
  const bad = changed({ general: { graduationYear: 1990 }, other: { codeOfConduct: false } });
  expect(await faulty(apply(imani, bad))).toEqual([
    "application.general.graduationYear",
    "application.other.codeOfConduct",
  ]);

  const URL = { ...APPLICATION.general.URL, resume: "resumes/someone-else" };
  const { body, usage } = await apply(imani, changed({ general: { URL } }));
  const { id } = body.data;
  const hacker = { id, _id: id, accountId: imani.id, status: "Applied", application: APPLICATION };
  expect([body.data, usage.trips]).toEqual([hacker, 2]);
  expect((await apply(imani, APPLICATION)).status).toBe(409);
  for (const path of ["self", id, `email/${encodeURIComponent(imani.email.toUpperCase())}`]) {
    const own = await imani.get(`${api}/hacker/${path}`);
    expect([own.body.data, own.usage.trips]).toEqual([hacker, 1]);
  }
  const native = `${event.url}/registrations/${id}`;
  const { answers } = await ok(staff.patch(native, { answers: { reviewerComments: "Keen" } }));
  expect(answers).toMatchObject({ shirtSize: "2XL", country: "CA" });
  expect(await data(staff.get(`${api}/hacker/${id}`))).toMatchObject({ reviewerComments: "Keen" });
  expect(await data(imani.get(`${api}/hacker/self`))).toEqual(hacker);
  for (const path of [id, NOBODY])
    expect(await said(other.get(`${api}/hacker/${path}`))).toBe(DENIED);
  expect(await said(staff.get(`${api}/hacker/${NOBODY}`))).toBe("404 Hacker not found");
});

it("refuses an application that is late or from staff", async () => {
  const { api, staff } = await site({ applicationsCloseAt: "2020-01-01T00:00:00Z" });
  const apply = (who) => who.post(`${api}/hacker`, { accountId: who.id, application: APPLICATION });
  expect((await apply(await person())).status).toBe(403);
  expect(await said(apply(staff))).toBe("409 Wrong account type");
});

it("names the field for any kind of value in an application", async () => {
  const { api, hacker } = await site();
  const imani = await hacker();
  for (const value of [{ toString: 1 }, [{ toString: 1 }], [[]]]) {
    const filled = (group) => Object.fromEntries(Object.keys(group).map((key) => [key, value]));
    const groups = Object.entries(APPLICATION).map(([name, group]) => [name, filled(group)]);
    const { general, accommodation, ...rest } = Object.fromEntries(groups);
    const application = { ...rest, general: { ...general, URL: {} } };
    expect(await faulty(imani.patch(`${api}/hacker/${imani.hackerId}`, { application }))).toContain(
      "application.general.fieldOfStudy",
    );
  }
});

it("replaces an application, within the rules of its own form", async () => {
  const { api, event, hacker, staff } = await site();
  const imani = await hacker();
  const application = changed({ general: { degree: "Graduate" }, location: { city: "" } });
  const { body, usage } = await imani.patch(`${api}/hacker/${imani.hackerId}`, { application });
  expect([body.data, usage.trips]).toEqual([{ application }, 2]);

  const ada = await applicant(event, { answers: { major: "Maths" } });
  const path = `${api}/hacker/${ada.registrationId}`;
  const shown = (await data(ada.get(path))).application;
  expect(shown.general).toMatchObject({ degree: "Graduate", fieldOfStudy: ["Maths"] });
  await ok(ada.patch(path, { application: shown }));
  shown.general.degree = "Other";
  expect((await ada.patch(path, { application: shown })).status).toBe(409);
  expect(await said(imani.patch(path, { application: shown }))).toBe(DENIED);
  expect(await data(staff.patch(path, { application: shown }))).toEqual({ application: shown });
});

it("sets any status from any other, and holds a seat only where one is due", async () => {
  const { api, event, hacker, staff } = await site({ seats: 1 });
  const [imani, other] = [await hacker(), await hacker()];
  const set = ({ hackerId }, status) => staff.patch(`${api}/hacker/status/${hackerId}`, { status });
  const seated = ["Accepted", "Confirmed", "Checked-in"];
  const words = [...seated, "None", "Applied", "Waitlisted", "Declined", "Withdrawn"];
  const pairs = words.flatMap((from, index) =>
    words.slice(index + 1).map((to) => [from, to, from]),
  );
  for (const status of pairs.flat()) expect(await data(set(imani, status))).toEqual({ status });
  for (const status of words) {
    await ok(set(imani, status));
    expect((await ok(staff.get(event.url))).seatsTaken).toBe(Number(seated.includes(status)));
  }
  const native = `${event.url}/registrations/${imani.hackerId}/status`;
  expect((await ok(staff.put(native, { status: "accepted" }))).status).toBe("accepted");
  expect(await said(set(other, "Confirmed"))).toBe("409 No seat is free.");
  expect(await faulty(set(other, "Great"))).toEqual(["status"]);
});

it("confirms and withdraws only an offer that has been released", async () => {
  const { api, event, staff } = await site();
  const answer = (who, confirm, { registrationId } = who) =>
    who.patch(`${api}/hacker/confirmation/${registrationId}`, { confirm });
  const unaware = await applicant(event, { decision: "accepted" });
  expect((await data(unaware.get(`${api}/hacker/self`))).status).toBe("Applied");
  expect(await said(answer(unaware, true))).toBe(WRONG_STATUS);
  const ada = await applicant(event, ACCEPTED);
  expect(await said(answer(unaware, true, ada))).toBe(DENIED);
  const declined = await answer(ada, false);
  expect([declined.body.data, declined.usage.trips]).toEqual([{ status: "Withdrawn" }, 2]);
  expect(await data(answer(staff, true, ada))).toEqual({ status: "Confirmed" });
});

it("checks in the accepted and the confirmed, once", async () => {
  const { api, event } = await site();
  const volunteer = await person({ role: "volunteer", event });
  const checkIn = ({ registrationId }) =>
    volunteer.patch(`${api}/hacker/checkin/${registrationId}`);
  for (const rsvp of [null, "yes"]) {
    const ada = await applicant(event, { ...ACCEPTED, rsvp });
    const { body, usage } = await checkIn(ada);
    expect([body.data, usage.trips]).toEqual([{ status: "Checked-in" }, 2]);
    expect(await said(checkIn(ada))).toBe(WRONG_STATUS);
  }
  for (const facts of [{ decision: "accepted" }, { ...ACCEPTED, rsvpDeadlineAt: 1 }]) {
    expect(await said(checkIn(await applicant(event, facts)))).toBe(WRONG_STATUS);
  }
  expect(await said(checkIn({ registrationId: NOBODY }))).toBe("404 Hacker not found");
});
