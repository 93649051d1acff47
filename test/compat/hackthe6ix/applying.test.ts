import { describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { FORM_2023 } from "../../../src/presets/hackthe6ix/forms.ts";
import { mine, statusOf } from "../../support/applying.ts";
import { fromNow } from "../../support/clock.ts";
import { newEvent } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";
import {
  APPLICATION,
  ESSAY,
  ht6Event,
  message,
  newcomer,
  PDF,
  profileOf,
  refusal,
  statusCode,
} from "./support.ts";

const save = (who, application, submit = false) =>
  who.api.post("updateapp", { submit, application });
const uploadResume = (who, content = PDF) =>
  who.api.upload("/api/action/updateResume", "resume", content);

function resent({ hackerApplication }) {
  const { lastUpdated, teamCode, resumeFileName, friendlyResumeFileName, ...answers } =
    hackerApplication;
  return answers;
}

describe("the 2024 site", () => {
  it("goes from an empty profile to a submitted application, under one id", async () => {
    const event = await ht6Event();
    const nova = await newcomer(event);
    const empty = await profileOf(nova);
    expect(empty).toMatchObject({
      _id: nova.id,
      fullName: "Nova Example",
      roles: { hacker: true, organizer: false },
      computedApplicationOpen: 0,
      computedApplicationDeadline: 4102444799000,
      status: { applied: false, canApply: true, canAmendTeam: true, textStatus: "Not Applied" },
      rsvpForm: { selectedCompanies: [], remindInPersonRSVP: false },
    });
    expect(empty.hackerApplication).toEqual({ emergencyContact: {} });
    expect(await refusal(nova.api.get("getTeam"))).toBe("403 You are not in a team!");

    const draft = await save(nova, {
      ...resent(empty),
      age: "21",
      graduationYear: "",
      city: "",
      province: "",
      phoneNumber: "41",
    });
    expect([draft.body, draft.usage.trips]).toEqual([{ status: 200, message: "Success" }, 2]);
    expect(resent(await profileOf(nova))).toEqual({
      age: 21,
      phoneNumber: "41",
      emergencyContact: {},
    });

    await message(uploadResume(nova));
    const { code } = await message(nova.api.post("createTeam"));
    await message(save(nova, APPLICATION));
    await message(save(nova, resent(await profileOf(nova)), true));

    const { body, usage } = await nova.api.get("profile");
    expect(usage.trips).toBe(1);
    expect(body.message).toMatchObject({
      _id: nova.id,
      status: { applied: true, canApply: false, textStatus: "Applied" },
    });
    expect(body.message.hackerApplication).toEqual({
      ...APPLICATION,
      lastUpdated: expect.any(Number),
      teamCode: code,
      resumeFileName: `${nova.id}-resume.pdf`,
      friendlyResumeFileName: "cv.pdf",
    });
    for (const hidden of [
      "internal",
      "mailmerge",
      "discord",
      "groups",
      "status.statusReleased",
      "status.internalTextStatus",
    ]) {
      expect(body.message).not.toHaveProperty(hidden);
    }
    expect((await statusOf(nova, event)).registration.answers).toMatchObject({
      firstName: "Nova",
      country: "CA",
      major: "Computer Science",
      hackathonsAttended: 4,
      dietaryRestrictions: ["Halal"],
    });
    expect(await refusal(save(nova, { city: "Ottawa" }))).toBe("403 You have already applied!");
    expect(await refusal(uploadResume(nova))).toBe("403 You have already applied!");
    expect((await mailTo(nova.email))[0].subject).toContain("We have your application");
  });

  it("refuses a whole save for one bad field", async () => {
    const nova = await newcomer(await ht6Event());
    const bad = [
      { shirtSize: "XXS" },
      { teamCode: "x" },
      { lastUpdated: 1 },
      { firstName: "A" },
      { mlhCOC: "yes" },
      { whyHT6Essay: "x".repeat(2057) },
      { pronouns: "She/Her" },
      { school: { $ne: 1 } },
    ];
    for (const fields of bad)
      expect(await refusal(save(nova, { city: "Toronto", ...fields }))).toBe("403 Write Denied");
    expect(await statusCode(nova.api.post("updateapp", { submit: true }))).toBe(400);
    expect(resent(await profileOf(nova))).toEqual({ emergencyContact: {} });
  });

  it("names all that a submission lacks, and saves none of it", async () => {
    const nova = await newcomer(await ht6Event());
    const { emergencyContact, shirtSize, ...rest } = APPLICATION;
    const { body } = await save(nova, { ...rest, age: 13, whyHT6Essay: "Too short." }, true);
    expect(body).toMatchObject({ status: 403, message: "Submission Denied" });
    expect(body.error).toContainEqual(["/shirtSize", "Shirt Size"]);
    expect(body.error.map(([path]) => path).sort()).toEqual([
      "/age",
      "/emergencyContact/firstName",
      "/emergencyContact/lastName",
      "/emergencyContact/phoneNumber",
      "/emergencyContact/relationship",
      "/resumeFileName",
      "/shirtSize",
      "/whyHT6Essay",
    ]);
    expect(resent(await profileOf(nova))).toEqual({ emergencyContact: {} });
  });

  it("lets no racing save undo a submission", async () => {
    const nova = await newcomer(await ht6Event());
    await message(uploadResume(nova));
    await Promise.all([
      save(nova, { city: "" }),
      save(nova, APPLICATION, true),
      save(nova, { city: "" }),
    ]);
    expect(await profileOf(nova)).toMatchObject({
      status: { applied: true },
      hackerApplication: { city: "Toronto" },
    });
  });

  it("judges a resume by its content and size", async () => {
    const nova = await newcomer(await ht6Event());
    expect(await refusal(uploadResume(nova, "<html>"))).toBe("403 Invalid file type! Must be PDF");
    for (const size of [5_000_001, 5_100_000])
      expect(await refusal(uploadResume(nova, PDF.padEnd(size)))).toBe("403 File exceeds 5MB");
    expect(await statusCode(nova.api.request("PUT", "/api/action/updateresume"))).toBe(400);
    expect(await message(uploadResume(nova, PDF.padEnd(5_000_000)))).toBe("Success");
  });

  it("closes at the deadline, unless a personal one is later", async () => {
    const event = await ht6Event({ applicationsCloseAt: fromNow(-HOUR) });
    const late = await newcomer(event);
    expect((await profileOf(late)).status).toMatchObject({
      applicationExpired: true,
      canAmendTeam: false,
      textStatus: "Application Expired",
    });
    for (const attempt of [save(late, {}), uploadResume(late), late.api.post("createTeam")]) {
      expect(await refusal(attempt)).toBe("403 The submission deadline has passed!");
    }
    const personalApplicationDeadline = Date.now() + HOUR;
    expect(
      await message(event.admin.create("user", { email: late.email, personalApplicationDeadline })),
    ).toBe(late.id);
    expect((await profileOf(late)).computedApplicationDeadline).toBe(personalApplicationDeadline);
    await message(save(late, { city: "Toronto" }));
  });
});

describe("forms", () => {
  const { graduationYear, ...shared } = APPLICATION;
  const FROM_2023 = {
    ...shared,
    age: 13,
    hackathonsAttended: "This is my first one",
    pronouns: "They/Them",
    healthWarnings: "None",
    projectEssay: ESSAY,
    requestedWorkshops: "Design, Hardware",
  };

  it("serves the 2023 site once the form's data has been replaced", async () => {
    const event = await ht6Event({ applicationsCloseAt: "2099-01-01T00:00:00Z" });
    const nova = await newcomer(event);
    expect(await message(nova.api.get("applicationEnums"))).toMatchObject({
      shirt: ["S", "M", "L", "XL", "2XL", "3XL"],
      hackathonsAttended: ["None", "1-3", "4-6", "7-9", "10+"],
      pronouns: [],
      school: [],
      countries: expect.arrayContaining(["Canada"]),
    });
    const { key, ...definition } = FORM_2023;
    await ok(event.organizer.put(`${event.url}/forms/hackthe6ix`, definition));

    const enums = await message(nova.api.get("applicationEnums"));
    expect([enums.hackathonsAttended[0], enums.pronouns[0]]).toEqual([
      "This is my first one",
      "He/Him",
    ]);
    const [{ universe }] = await message(nova.api.get("applicationSettings"));
    expect([Object.keys(universe), universe.public.globalApplicationDeadline]).toEqual([
      ["public"],
      Date.UTC(2099, 0),
    ]);
    expect(await refusal(save(nova, { graduationYear }))).toBe("403 Write Denied");
    await message(uploadResume(nova));
    await message(save(nova, FROM_2023, true));
    expect(resent(await profileOf(nova))).toEqual(FROM_2023);
  });

  it("moves a draft from another form to the one that knows its fields", async () => {
    const event = await ht6Event({ presets: ["mlh", "hackthe6ix", "hackthe6ix-2023"] });
    const nova = await newcomer(event);
    await ok(
      nova.put(mine(event), {
        answers: { motivation: "Robots", shirtSize: "L", hackathonsAttended: 5 },
      }),
    );
    const profile = await profileOf(nova);
    expect(profile.hackerApplication).toMatchObject({ shirtSize: "L", hackathonsAttended: "4-6" });
    await message(save(nova, { ...resent(profile), city: "Toronto" }));
    expect((await statusOf(nova, event)).registration).toMatchObject({
      form: "hackthe6ix",
      answers: { shirtSize: "L", hackathonsAttended: 5 },
    });
    await message(save(nova, { projectEssay: "A robot." }));
    expect((await statusOf(nova, event)).registration.form).toBe("hackthe6ix-2023");
  });

  it("says so where the event lacks the form", async () => {
    const nova = await newcomer(await newEvent());
    expect(await refusal(save(nova, {}))).toMatch(/^404 This event takes no applications here/);
  });
});
