import { describe, expect, it } from "vitest";
import { NOBODY, theAdmin, uniqueEmail } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import {
  at,
  grade,
  hacker,
  ht6Event,
  message,
  refusal,
  statusCode,
  withPeople,
} from "./support.ts";

describe("other types", () => {
  it("externaluser", async () => {
    const { event } = await withPeople();
    const fields = {
      firstName: "Eve",
      lastName: "Visitor",
      email: uniqueEmail(),
      notes: "Speaker",
      checkInNotes: ["Lanyard"],
    };
    expect(
      await refusal(event.admin.create("externaluser", { ...fields, lastName: undefined })),
    ).toBe("403 Write Denied");
    const _id = await message(event.admin.create("externaluser", fields));
    expect(await message(event.staff.find("externaluser"))).toMatchObject([
      { _id, ...fields, status: { checkedIn: false } },
    ]);
    const email = uniqueEmail();
    expect(await message(event.admin.edit("externaluser", { _id }, { email }))).toEqual([_id]);
    expect(await message(event.admin.remove("externaluser", { email }))).toEqual([_id]);
  });

  it("team", async () => {
    const { event, ada, bo } = await withPeople();
    const _id = await message(event.admin.create("team", { code: "rocket", memberIDs: [ada.id] }));
    expect(await refusal(event.admin.create("team", { code: "rocket", memberIDs: [bo.id] }))).toBe(
      "403 Write Denied",
    );
    await message(event.staff.edit("team", { code: "rocket" }, { memberIDs: [bo.id] }));
    const { code } = await message((await hacker(event)).api.post("createTeam"));
    const clash = await event.staff.edit("team", { code }, { code: "rocket" });
    expect(clash.body).toMatchObject({ status: 403, fields: [{ field: "code" }] });
    await message(event.admin.remove("team", { code }));
    await grade(event, bo, 4);
    expect(await message(event.staff.find("team", { filter: { memberIDs: bo.id } }))).toEqual([
      { code: "rocket", memberIDs: [bo.id], memberNames: ["Bo Sample"], teamScore: 100 },
    ]);
    expect(await message(event.admin.remove("team", {}))).toEqual([_id]);
    expect(await statusCode(bo.api.get("getTeam"))).toBe(403);
  });

  it("settings", async () => {
    const event = await ht6Event();
    const universe = {
      public: { globalApplicationDeadline: Date.UTC(2090, 0) },
      private: { maxAccepted: 500, maxWaitlist: 100 },
    };
    expect(await message(event.admin.edit("settings", {}, { universe }))).toEqual([event.id]);
    expect(await message(event.staff.find("settings"))).toMatchObject([{ universe }]);
    expect(await ok(event.organizer.get(event.url))).toMatchObject({
      seats: 500,
      applicationsCloseAt: "2090-01-01T00:00:00.000Z",
    });
    expect(await refusal(event.admin.create("settings", {}))).toBe("403 Create Denied");
    expect(await refusal(event.admin.remove("settings", {}))).toBe("403 Delete Denied");
    expect(await message(event.admin.post("initializeSettingsMapper"))).toBe("ok");
  });

  it("apitoken, whose secret is never read and whose owner cannot be changed", async () => {
    const event = await ht6Event();
    expect(await statusCode(event.admin.post("createAPIToken", { groups: "admin" }))).toBe(400);
    const made = await message(
      event.admin.post("createAPIToken", { groups: ["organizer"], description: "Bot" }),
    );
    const { token } = made;
    expect(made[0]).toEqual({ token });
    const bot = at(event, { token }, "x-api-token");
    expect((await bot.find("user")).text).not.toContain(token);
    expect(await statusCode(bot.find("user"))).toBe(200);
    const listed = await message(event.admin.find("apitoken"));
    expect(listed).toEqual([
      { _id: expect.any(String), description: "Bot", internalUserID: (await theAdmin()).id },
    ]);
    expect(
      await statusCode(event.admin.find("apitoken", { filter: { token: { $regex: "^h" } } })),
    ).toBe(400);
    expect(await refusal(event.admin.edit("apitoken", {}, { internalUserID: NOBODY }))).toBe(
      "403 Write Denied",
    );
    expect(await message(event.admin.remove("apitoken", { token: "another" }))).toEqual([]);
    expect(await message(event.admin.remove("apitoken", { token }))).toEqual([listed[0]._id]);
    expect(await statusCode(bot.find("user"))).toBe(401);
  });

  it("meeting and meetingattendance, as the bot uses them", async () => {
    const { event, ada, bo } = await withPeople();
    const meetingID = await message(event.admin.create("meeting", { name: "Opening" }));
    await message(event.staff.edit("meeting", { name: "Opening" }, { dateTime: 5000 }));
    expect(await message(event.staff.find("meeting", { filter: { _id: meetingID } }))).toEqual([
      { name: "Opening", description: "", dateTime: 5000 },
    ]);
    const record = (move, time) =>
      message(event.staff.post(`recordMeeting${move}`, { meetingID, userID: bo.id, time }));
    const ids = [
      await record("Join", 200),
      await record("Leave", 300),
      await record("Join", 400),
      await record("Leave", 500),
    ];
    expect(new Set(ids).size).toBe(1);
    const _id = await message(
      event.admin.create("meetingattendance", { meetingID, userID: ada.id }),
    );
    expect(
      await message(
        event.staff.find("meetingattendance", { sortField: "enterTime", sortCriteria: "asc" }),
      ),
    ).toEqual([
      { meetingID, userID: ada.id, enterTime: -1 },
      { meetingID, userID: bo.id, enterTime: 200, exitTime: 500 },
    ]);
    expect(await message(event.admin.remove("meetingattendance", { userID: ada.id }))).toEqual([
      _id,
    ]);
    const again = await message(event.admin.create("meeting", { name: "Opening" }));
    expect(await message(event.admin.remove("meeting", {}))).toEqual([meetingID, again].sort());
    expect(await message(event.staff.find("meetingattendance"))).toEqual([]);
  });
});
