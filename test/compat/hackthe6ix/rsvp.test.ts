import { describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { advanceClock, fromNow } from "../../support/clock.ts";
import { ACCEPTED, applicant } from "../../support/fixtures.ts";
import { at, hacker, ht6Event, message, profileOf, refusal } from "./support.ts";

describe("RSVP", () => {
  it("takes both documented bodies, and a decline is final", async () => {
    const ada = await hacker(await ht6Event(), ACCEPTED);
    const form = { selectedCompanies: ["Example Corp"], remindInPersonRSVP: true };
    const yes = await ada.api.post("rsvp", { rsvp: { attending: true, form } });
    expect([yes.body.message, yes.usage.trips]).toEqual(["Success", 2]);
    expect(await profileOf(ada)).toMatchObject({
      rsvpForm: form,
      checkInQR: expect.stringMatching(/^data:image\/png;base64,/),
      status: { accepted: true, confirmed: true, canRSVP: true },
    });
    await Promise.all([false, true].map((attending) => ada.api.post("rsvp", { attending })));
    expect((await profileOf(ada)).status).toMatchObject({
      accepted: true,
      confirmed: false,
      declined: true,
      canRSVP: false,
    });
    expect(await refusal(ada.api.post("rsvp", { attending: true }))).toBe(
      "403 You are not eligible to RSVP!",
    );
  });

  it("judges the deadline first, and betrays no unreleased decision", async () => {
    const event = await ht6Event({ rsvpDeadlineAt: fromNow(HOUR) });
    const [secret, offered] = [
      await hacker(event, { decision: "accepted", holdsSeat: true }),
      await hacker(event, ACCEPTED),
    ];
    expect((await profileOf(secret)).status).toMatchObject({
      accepted: false,
      canRSVP: false,
      textStatus: "Applied",
    });
    expect(await refusal(secret.api.post("rsvp", { attending: true }))).toBe(
      "403 You are not eligible to RSVP!",
    );
    advanceClock(2 * HOUR);
    for (const { api } of [secret, offered])
      expect(await refusal(api.post("rsvp", { attending: true }))).toBe(
        "403 The RSVP deadline has passed!",
      );
    expect((await profileOf(offered)).status).toMatchObject({
      rsvpExpired: true,
      isRSVPOpen: false,
      textStatus: "Invitation Expired",
    });
  });

  it("works for someone who applied through another form", async () => {
    const event = await ht6Event({ presets: ["mlh", "hackthe6ix"] });
    const api = at(event, await applicant(event, ACCEPTED));
    expect(
      await message(
        api.post("rsvp", { rsvp: { attending: true, form: { remindInPersonRSVP: true } } }),
      ),
    ).toBe("Success");
  });
});
