import { describe, expect, it } from "vitest";
import { DAY } from "../../../src/platform/time.ts";
import { crowd, person, theAdmin } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import {
  at,
  grade,
  hacker,
  ht6Event,
  message,
  refusal,
  statusCode,
  userOf,
  withPeople,
} from "./support.ts";

describe("get", () => {
  it("answers the admin site's filters and sorts", async () => {
    const { event, ada, bo } = await withPeople();
    await hacker(await ht6Event());
    const ids = async (query) =>
      (await message(event.staff.find("user", query))).map(({ _id }) => _id);
    const hackers = { $and: [{ "groups.hacker": true }] };
    const word = ($regex) => ({
      $or: [{ firstName: { $regex, $options: "i" } }, { lastName: { $regex, $options: "i" } }],
    });

    expect((await ids({})).toSorted()).toEqual([ada.id, bo.id, event.organizer.id].sort());
    const byId = { $or: [...word(bo.id).$or, { _id: bo.id }] };
    expect(await ids({ filter: { $and: [byId] } })).toEqual([bo.id]);
    const all = await message(event.staff.find("user"));
    for (const sortField of ["lastName", "email", "_id"]) {
      const sorted = await message(event.staff.find("user", { sortField, sortCriteria: "desc" }));
      const values = (users) => users.map((user) => user[sortField]);
      expect(values(sorted)).toEqual(values(all).sort().reverse());
    }
    expect(await ids({ filter: { "status.confirmed": true, "groups.hacker": true } })).toEqual([
      ada.id,
    ]);
    expect(await ids({ filter: { $and: [word("^b"), word("SAMP")] } })).toEqual([bo.id]);
    expect(await ids({ filter: { "groups.organizer": true } })).toEqual([event.organizer.id]);
    expect(await ids({ filter: { internal: { notes: "keen" } } })).toEqual([ada.id]);
    expect(
      await ids({
        filter: {
          "hackerApplication.country": "Canada",
          "hackerApplication.dietaryRestrictions": "Vegan",
        },
      }),
    ).toEqual([bo.id]);
    expect(
      await ids({ text: "montreal", filter: { $or: [{ _id: ada.id }, { _id: bo.id }] } }),
    ).toEqual([ada.id]);
    expect(await ids({ filter: hackers, sortField: "firstName", sortCriteria: "desc" })).toEqual([
      bo.id,
      ada.id,
    ]);
    expect(
      await ids({
        filter: hackers,
        sortField: "firstName",
        sortCriteria: "asc",
        page: "2",
        size: "1",
      }),
    ).toEqual([bo.id]);
    await grade(event, bo, 4);
    for (const sortField of [
      "internal.computedApplicationScore",
      "internal.computedFinalApplicationScore",
    ]) {
      expect(await ids({ filter: hackers, sortField, sortCriteria: "desc" })).toEqual([
        bo.id,
        ada.id,
      ]);
    }
    expect((await event.staff.find("user", { filter: word("a") })).usage.trips).toBe(4);
    expect(await userOf(event, ada)).toMatchObject({
      email: ada.email,
      internal: {
        notes: "keen",
        computedApplicationScore: -1,
        applicationScores: { whyHT6: { score: -1 } },
      },
      status: { statusReleased: true, internalTextStatus: "Confirmed" },
      mailmerge: { MERGE_FIRST_NAME: "Ada" },
    });
  });

  it("refuses bad queries, and fields that cannot be read", async () => {
    const { event, ada } = await withPeople();
    const hidden = ["idpLinkID", "discord.accessToken", "passwordHash", "constructor"].map(
      (path) => ({ filter: { [path]: { $regex: "^a" } } }),
    );
    for (const query of [
      { page: 0 },
      { size: "x" },
      { sortCriteria: "up" },
      { sortField: "x", sortCriteria: "asc" },
      { filter: { $where: "1" } },
      ...hidden,
    ]) {
      expect(await statusCode(event.staff.find("user", query))).toBe(400);
    }
    expect(await statusCode(event.staff.find("dragon"))).toBe(400);
    expect(await statusCode(ada.api.find("user"))).toBe(403);
  });

  it("leaves out what a custom role may not read, and does not filter on it", async () => {
    const event = await ht6Event();
    const secret = await hacker(event, { decision: "rejected" });
    await ok(
      (await theAdmin()).post("/api/v1/roles", {
        name: "reader",
        grants: [{ action: "registrations:read", reach: "all" }],
      }),
    );
    const reader = at(event, await person({ role: "reader", event }));
    const [user] = await message(reader.find("user"));
    expect(user).toMatchObject({
      _id: secret.id,
      status: { rejected: false, internalTextStatus: "Applied" },
    });
    expect(user.internal).toEqual({ notes: "" });
    expect(await message(reader.find("user", { filter: { "status.rejected": true } }))).toEqual([]);
    expect(await statusCode(reader.edit("user", {}, { firstName: "X" }))).toBe(403);
  });
});

describe("users", () => {
  it("are edited with casts, merging unless noFlatten is set", async () => {
    const { event, bo } = await withPeople();
    const changes = {
      firstName: "Bob",
      internal: { notes: "late" },
      checkInNotes: ["Badge"],
      hackerApplication: { age: "22" },
    };
    expect(await message(event.staff.edit("user", { _id: bo.id }, changes))).toEqual([bo.id]);
    expect(await userOf(event, bo)).toMatchObject({
      ...changes,
      hackerApplication: { age: 22, school: "Example University" },
    });

    const draft = await hacker(event, { submittedAt: null });
    const { code } = await message(draft.api.post("createTeam"));
    await message(
      event.staff.edit(
        "user",
        { _id: draft.id },
        { hackerApplication: { city: "Ottawa" } },
        { noFlatten: true },
      ),
    );
    expect((await userOf(event, draft)).hackerApplication).toEqual({
      city: "Ottawa",
      teamCode: code,
      emergencyContact: {},
      lastUpdated: expect.any(Number),
    });
  });

  it("stay as they were when one change is refused", async () => {
    const { event, bo } = await withPeople();
    const before = await userOf(event, bo);
    const refused = [
      { "internal.notes": "x" },
      { $set: { a: 1 } },
      { idpLinkID: "x" },
      { groups: { admin: true } },
      { fullName: "x" },
      { status: { checkedIn: true } },
      { status: { applied: false } },
      { hackerApplication: { shirtSize: "XXS" } },
      { internal: { applicationScores: { project: { score: 9 } } } },
      { email: "other@example.com" },
    ];
    for (const changes of refused)
      expect(
        await refusal(
          event.admin.edit("user", { _id: bo.id }, { lastName: "Changed", ...changes }),
        ),
      ).toBe("403 Write Denied");
    expect(await statusCode(event.staff.edit("user", undefined, { lastName: "Changed" }))).toBe(
      400,
    );
    expect(await userOf(event, bo)).toEqual(before);
  });

  it("are decided, released and confirmed by their flags, within the seats", async () => {
    const event = await ht6Event({ seats: 1 });
    const [ada, bo] = [await hacker(event), await hacker(event)];
    const set = (who, status) => event.staff.edit("user", { _id: who.id }, { status });
    const told = async () => (await message(ada.api.get("profile"))).status.textStatus;
    await message(set(ada, { waitlisted: true }));
    expect([await told(), (await userOf(event, ada)).status.internalTextStatus]).toEqual([
      "Applied",
      "Waitlisted",
    ]);
    await message(set(ada, { statusReleased: true }));
    expect(await told()).toBe("Waitlisted");
    await message(set(ada, { confirmed: true }));
    expect(await told()).toBe("Confirmed");
    expect(await refusal(set(bo, { accepted: true }))).toBe("403 Write Denied");
  });

  it("are edited in their hundreds in a few trips", async () => {
    const event = await ht6Event({ presets: ["mlh", "hackthe6ix"] });
    await crowd(event, 120);
    const personalRSVPDeadline = Date.now() + DAY;
    const { body, usage } = await event.staff.edit(
      "user",
      { "groups.hacker": true },
      { personalRSVPDeadline },
    );
    expect([body.message.length, usage.trips]).toEqual([120, 5]);
    expect(
      await message(event.staff.find("user", { filter: { personalRSVPDeadline } })),
    ).toHaveLength(120);
  });

  it("lose their registration on delete", async () => {
    const { event, ada, bo } = await withPeople();
    expect(await statusCode(event.admin.remove("user", undefined))).toBe(400);
    expect(await message(event.admin.remove("user", { firstName: "Bo" }))).toEqual([bo.id]);
    expect([await userOf(event, bo), (await userOf(event, ada))._id]).toEqual([undefined, ada.id]);
    expect((await message(bo.api.get("profile"))).status.applied).toBe(false);
  });
});
