import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { qrPng } from "../../../src/core/features/door/qr.ts";
import { HOUR } from "../../../src/platform/time.ts";
import { advanceClock } from "../../support/clock.ts";
import { ACCEPTED, CONFIRMED, NOBODY, person, uniqueEmail } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { jobsSettled, mailTo } from "../../support/jobs.ts";
import { at, hacker, ht6Event, message, newcomer, PDF, statusCode, userOf } from "./support.ts";

describe("the door", () => {
  it("draws the native ticket, whose userID is the profile's _id", async () => {
    const event = await ht6Event();
    const ada = await hacker(event, CONFIRMED);
    const { text } = await ok(ada.get(`${event.url}/me/ticket`));
    const user = { userID: ada.id, userType: "User" };
    expect(JSON.parse(text)).toMatchObject(user);
    const code = `data:image/png;base64,${Buffer.from(qrPng(text)).toString("base64")}`;
    expect(await message(ada.api.get("checkInQR"))).toBe(code);
    expect(await message(event.staff.post("multiCheckInQR", { userList: [user] }))).toEqual([
      { ...user, code },
    ]);
    expect(
      await statusCode(
        event.staff.post("multiCheckInQR", { userList: [{ ...user, userID: NOBODY }] }),
      ),
    ).toBe(404);
    expect(await message((await newcomer(event)).api.get("checkInQR"))).toMatch(/^data:image\/png/);
  });

  it("checks in the confirmed and external users, and gives their notes", async () => {
    const event = await ht6Event();
    const door = at(event, await person({ role: "volunteer", event }));
    const [ada, unconfirmed] = [await hacker(event, CONFIRMED), await hacker(event, ACCEPTED)];
    const notes = (change, userID, checkInNotes) =>
      event.staff.post(`${change}CheckInNotes`, { userID, checkInNotes });
    expect(await message(notes("add", ada.id, ["Shirt", "Badge", "Shirt"]))).toEqual([
      "Shirt",
      "Badge",
      "Shirt",
    ]);
    expect(await message(notes("remove", ada.id, ["Shirt"]))).toEqual(["Badge"]);
    expect([
      await statusCode(notes("add", ada.id, "x")),
      await statusCode(notes("add", NOBODY, ["x"])),
    ]).toEqual([400, 404]);

    const checkIn = (userID, userType = "User") => door.post("checkIN", { userID, userType });
    const { body, usage } = await checkIn(ada.id);
    expect([body.message, usage.trips]).toEqual([["Badge"], 2]);
    const { checkInTime } = await userOf(event, ada);
    advanceClock(HOUR);
    await message(checkIn(ada.id));
    expect(await userOf(event, ada)).toMatchObject({
      checkInTime,
      status: { checkedIn: true, canRSVP: true, textStatus: "Checked In" },
    });
    const refused = [
      checkIn(unconfirmed.id),
      checkIn(NOBODY),
      checkIn(ada.id, "Robot"),
      checkIn({ $ne: "" }),
    ];
    expect(await Promise.all(refused.map(statusCode))).toEqual([404, 404, 400, 400]);

    const guest = await message(
      event.admin.create("externaluser", {
        firstName: "Eve",
        lastName: "Visitor",
        email: uniqueEmail(),
      }),
    );
    await message(notes("add", guest, ["Speaker"]));
    expect(await message(checkIn(guest, "ExternalUser"))).toEqual(["Speaker"]);
    expect((await message(event.staff.find("externaluser")))[0].status.checkedIn).toBe(true);
  });
});

describe("files", () => {
  it("are stored, replaced, fetched and deleted by name", async () => {
    const { staff } = await ht6Event();
    const path = "/api/gridfs?filename=map.pdf";
    for (const content of ["old", "new"])
      expect(await message(staff.upload(path, "file", content))).toBe("Success");
    expect(await statusCode(staff.upload(path, "file", new Uint8Array(25_000_001)))).toBe(413);
    expect((await staff.request("GET", `${path}&bucket=resumes`)).text).toBe("new");
    for (const bad of ["/api/gridfs", `${path}&bucket=other`])
      expect(await statusCode(staff.request("GET", bad))).toBe(400);
    expect(await message(staff.request("DELETE", path))).toBe("Success");
    for (const method of ["GET", "DELETE"])
      expect(await statusCode(staff.request(method, path))).toBe(404);
  });

  it("include resumes, whose export survives a missing file and leaves out those who declined", async () => {
    const event = await ht6Event();
    const answers = { shareWithSponsors: true };
    const people = [];
    for (const facts of [
      { ...ACCEPTED, answers },
      { ...ACCEPTED, answers },
      { ...ACCEPTED, answers, rsvp: "no" },
      ACCEPTED,
      { answers },
    ]) {
      people.push(await hacker(event, facts));
      await message(
        event.staff.upload(`/api/gridfs?filename=${people.at(-1).id}-resume.pdf`, "file", PDF),
      );
    }
    const [ada, lost] = people;
    const { resumeFileName } = (await userOf(event, ada)).hackerApplication;
    expect((await event.staff.request("GET", `/api/gridfs?filename=${resumeFileName}`)).text).toBe(
      PDF,
    );
    const key = await env.DB.prepare(
      "select files ->> '$.resume.key' as key from registrations where id = ?",
    )
      .bind(lost.registrationId)
      .first("key");
    await env.FILES.delete(key);
    const { text, headers } = await event.staff.get("resumeExport");
    expect(headers.get("content-type")).toBe("application/zip");
    expect([...new Set(text.match(/Ada_Example_Resume_\w+\.pdf/g))]).toEqual([
      `Ada_Example_Resume_${ada.id}.pdf`,
    ]);
  });
});

describe("mail", () => {
  it("syncs and verifies the lists", async () => {
    const event = await ht6Event();
    const ada = await hacker(event, { decision: "accepted", holdsSeat: true });
    await jobsSettled();
    await env.DB.prepare("delete from local_list_entries").run();
    const sync = (body) => event.staff.post("syncMailingLists", body);
    expect(await message(sync({ mailingList: ["accepted"] }))).toEqual({ added: [], deleted: [] });
    expect(
      await message(sync({ mailingList: ["applied"], email: ada.email, forceUpdate: true })),
    ).toEqual({ added: [ada.email], deleted: [] });
    expect(await message(sync({ mailingLists: ["applicationIncomplete"] }))).toEqual([
      "applicationIncomplete",
    ]);
    expect(await statusCode(sync({ mailingLists: ["nothing"] }))).toBe(404);
    expect(await message(event.staff.post("verifyMailingList"))).toEqual([
      "accepted",
      "applicationIncomplete",
      "applied",
      "checkedIn",
      "confirmed",
      "declined",
      "rejected",
      "waitlisted",
    ]);
  });

  it("sends a template, where the caller's tags win, and tests them all", async () => {
    const event = await ht6Event();
    const { email } = await hacker(event);
    await message(event.staff.post("sendEmail", { email, templateName: "applied" }));
    await message(
      event.staff.post("sendEmail", {
        email,
        templateName: "accepted",
        tags: { FIRST_NAME: "Captain" },
      }),
    );
    expect((await mailTo(email)).map(({ text }) => /Hi \w+/.exec(text)[0]).sort()).toEqual([
      "Hi Ada",
      "Hi Captain",
    ]);
    expect(
      await statusCode(event.staff.post("sendEmail", { email, templateName: "nothing" })),
    ).toBe(404);
    expect(await message(event.staff.post("templateTest"))).toEqual([
      "applicationIncomplete",
      "applied",
      "accepted",
      "waitlisted",
      "rejected",
      "confirmed",
      "declined",
    ]);
    expect(
      (await mailTo(event.organizer.email)).filter(({ text }) => text.includes("goes here~")),
    ).toHaveLength(7);
  });
});
