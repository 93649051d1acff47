import { expect, it } from "vitest";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";
import { site } from "./hackerapi/support.ts";
import { ht6Event, hacker as ht6Hacker } from "./hackthe6ix/support.ts";
import { dropped, lcsEvent } from "./lcs/support.ts";

const CHILD = { date_of_birth: `${new Date().getFullYear() - 15}-01-01` };

async function warningsAtTheDoor({ url, organizer }, { email }) {
  return (await ok(organizer.post(`${url}/attendees/lookup`, { person: { email } }))).warnings;
}

it("flags a minor who came through LCS, and asks the guardian whom they name later", async () => {
  const lcs = await lcsEvent();
  const [who, guardian_email] = [await person(), uniqueEmail()];
  const registering = { ...CHILD, registration_status: "registered" };
  expect(await dropped(lcs.set(who, who, registering))).toBeNull();
  expect(await warningsAtTheDoor(lcs, who)).toEqual(["minorWithoutConsent"]);
  await ok(lcs.set(who, who, { guardian_name: "Pat Sample", guardian_email }));
  expect(await mailTo(guardian_email)).toHaveLength(1);
});

it("holds LCS's minors to a guardian once the form says so", async () => {
  const lcs = await lcsEvent();
  const form = await ok(lcs.organizer.get(`${lcs.url}/forms/lcs`));
  await ok(lcs.organizer.put(`${lcs.url}/forms/lcs`, { ...form, guardianOptional: false }));
  const who = await person();
  const registering = { ...CHILD, registration_status: "registered" };
  expect(await dropped(lcs.set(who, who, registering))).toBe("registration_status=invalid_input");
  const guardian = { guardian_name: "Pat Sample", guardian_email: uniqueEmail() };
  expect(await dropped(lcs.set(who, who, { ...registering, ...guardian }))).toBeNull();
});

it("flags a minor who came through HackerAPI, who can name a guardian natively", async () => {
  const { event, hacker } = await site();
  const [adult, minor] = [await hacker(), await hacker({}, { profile: { age: 16 } })];
  expect(await warningsAtTheDoor(event, adult)).toEqual([]);
  expect(await warningsAtTheDoor(event, minor)).toEqual(["minorWithoutConsent"]);
  const answers = { guardianName: "Pat Sample", guardianEmail: uniqueEmail() };
  await ok(minor.put(`${event.url}/me/registration`, { answers }));
  expect(await mailTo(answers.guardianEmail)).toHaveLength(1);
});

it("flags a minor on Hack the 6ix's form", async () => {
  const event = await ht6Event();
  const minor = await ht6Hacker(event, { answers: { age: 16 } });
  expect(await warningsAtTheDoor(event, minor)).toEqual(["minorWithoutConsent"]);
});
