import { describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { FORM_2023 } from "../../../src/presets/hackthe6ix/forms.ts";
import { mine, statusOf } from "../../support/applying.ts";
import { advanceClock, fromNow } from "../../support/clock.ts";
import { ACCEPTED, applicant, CONFIRMED, newEvent } from "../../support/fixtures.ts";
import { ok, send } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";
import {
  APPLICATION,
  at,
  ESSAY,
  hacker,
  ht6Event,
  message,
  newcomer,
  PDF,
  refusal,
  statusCode,
} from "./support.ts";

const save = (who, application, submit = false) =>
  who.api.post("updateapp", { submit, application });
const uploadResume = (who, content = PDF) =>
  who.api.upload("/api/action/updateResume", "resume", content);
const profileOf = (who) => message(who.api.get("profile"));

function resent({ hackerApplication }) {
  const { lastUpdated, teamCode, resumeFileName, friendlyResumeFileName, ...answers } =
    hackerApplication;
  return answers;
}

describe("transport", () => {
  it("takes each credential, and a path in any case", async () => {
    const event = await ht6Event();
    const { token } = await newcomer(event);
    const path = `/e/${event.slug}/api/action`;
    expect(await statusCode(send("GET", `${path}/PROFILE`, { token }))).toBe(200);
    expect(await statusCode(send("POST", `${path}/createteam`, { body: { token } }))).toBe(200);
    const raw = new URLSearchParams({ token });
    expect(await message(send("POST", `${path}/leaveTeam`, { raw }))).toBe("Success");
    expect(await refusal(at(event).get("profile"))).toBe("401 Access Denied - Invalid Token");
    expect(await refusal(at(event, { token: "x" }).get("profile"))).toBe(
      "401 Access Denied - Invalid Token",
    );
    expect(await statusCode(send("POST", `${path}/updateapp`, { token, raw: "{" }))).toBe(400);
  });

  it("gives the detail of a refusal only to staff", async () => {
    const event = await ht6Event();
    const { api } = await newcomer(event);
    expect((await api.get("getRanks")).body).toEqual({
      status: 403,
      message: "Access Denied - Insufficient permissions",
    });
    expect((await event.staff.post("createAPIToken", { groups: ["admin"] })).body.error).toContain(
      "tokens:manage",
    );
  });

  it("does not answer a look-alike origin", async () => {
    const allowed = async (origin) =>
      (await send("GET", "/api/action/profile", { headers: { origin } })).headers.get(
        "access-control-allow-origin",
      );
    expect([
      await allowed("https://site.test"),
      await allowed("https://site.test.example"),
    ]).toEqual(["https://site.test", null]);
  });
});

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

describe("teams", () => {
  it("are made, joined and left", async () => {
    const event = await ht6Event();
    const [nova, ada] = [await newcomer(event), await hacker(event)];
    const team = await message(nova.api.post("createTeam"));
    expect(team).toEqual({ code: expect.stringMatching(/^\w{8}$/), memberNames: ["Nova Example"] });
    expect(await refusal(nova.api.post("createTeam"))).toBe("403 You are already in a team!");
    expect(await refusal(ada.api.post("joinTeam", { teamCode: "nothing" }))).toBe(
      "403 Invalid team code!",
    );
    for (const teamCode of [undefined, { $ne: "" }])
      expect(await statusCode(ada.api.post("joinTeam", { teamCode }))).toBe(400);
    const joined = await message(ada.api.post("joinTeam", { teamCode: team.code }));
    expect(joined.memberNames.toSorted()).toEqual(["Ada Example", "Nova Example"]);
    expect(await message(nova.api.get("getTeam"))).toEqual(joined);
    for (const who of [nova, ada]) expect(await message(who.api.post("leaveTeam"))).toBe("Success");
    expect(await refusal(ada.api.post("leaveTeam"))).toBe("403 You are not in a team!");
    expect(await message(event.staff.find("team"))).toEqual([]);
  });

  it("are closed with the applications, as the profile says, also to the confirmed", async () => {
    const event = await ht6Event({ applicationsCloseAt: fromNow(HOUR) });
    const [ada, bo] = [await hacker(event, CONFIRMED), await hacker(event, CONFIRMED)];
    const { code: teamCode } = await message(ada.api.post("createTeam"));
    expect(await refusal((await newcomer(event)).api.post("leaveTeam"))).toBe(
      "403 You are not in a team!",
    );
    advanceClock(2 * HOUR);
    expect((await profileOf(ada)).status.canAmendTeam).toBe(false);
    for (const [{ api }, name] of [
      [bo, "createTeam"],
      [bo, "joinTeam"],
      [ada, "leaveTeam"],
    ]) {
      expect(await refusal(api.post(name, { teamCode }))).toBe(
        "403 The submission deadline has passed!",
      );
    }
  });

  it("hold four, however many join at once", async () => {
    const event = await ht6Event();
    const [first, ...others] = await Promise.all(Array.from({ length: 6 }, () => newcomer(event)));
    const { code } = await message(first.api.post("createTeam"));
    const replies = await Promise.all(
      others.map(({ api }) => api.post("joinTeam", { teamCode: code })),
    );
    expect(replies.filter(({ status }) => status !== 200).map(({ body }) => body.message)).toEqual(
      Array(2).fill("Unable to join - team is full!"),
    );
  });
});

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
