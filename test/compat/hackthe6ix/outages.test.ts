import { expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { useResend } from "../../mail/providers.ts";
import { advanceClock } from "../../support/clock.ts";
import { ACCEPTED } from "../../support/fixtures.ts";
import { jobsSettled } from "../../support/jobs.ts";
import { APPLICATION, hacker, ht6Event, message, newcomer, PDF } from "./support.ts";

it("takes a submission and an RSVP while mail is down, and mails once it is back", async () => {
  const event = await ht6Event();
  const [nova, ada] = [await newcomer(event), await hacker(event, ACCEPTED)];
  const mail = useResend();
  mail.trouble = () => new Response("Down", { status: 503 });

  await message(nova.api.upload("/api/action/updateresume", "resume", PDF));
  const submit = nova.api.post("updateapp", { submit: true, application: APPLICATION });
  expect(await message(submit)).toBe("Success");
  expect(await message(ada.api.post("rsvp", { attending: true }))).toBe("Success");
  await jobsSettled();
  expect([mail.calls.length > 0, mail.sent]).toEqual([true, []]);
  const statusOf = async ({ api }) => (await message(api.get("profile"))).status.textStatus;
  expect([await statusOf(nova), await statusOf(ada)]).toEqual(["Applied", "Confirmed"]);

  mail.trouble = () => undefined;
  advanceClock(HOUR);
  await jobsSettled();
  expect(mail.sent.flatMap(({ to }) => to).sort()).toEqual([ada.email, nova.email].sort());
});
