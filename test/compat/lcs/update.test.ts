import { beforeAll, describe, expect, it } from "vitest";
import { applicant, person, uniqueEmail } from "../../support/fixtures.ts";
import { ok, tally } from "../../support/http.ts";
import { dropped, lcsEvent, said } from "./support.ts";

let [lcs] = [];
beforeAll(async () => {
  lcs = await lcsEvent();
});

const decided = (decision) => ({ decision, releasedDecision: decision });
const YES = { ...decided("accepted"), rsvp: "yes", holdsSeat: true };
const FACTS = {
  unregistered: { submittedAt: null },
  registered: {},
  rejected: decided("rejected"),
  confirmation: decided("accepted"),
  coming: YES,
  "not-coming": { ...decided("accepted"), rsvp: "no" },
  waitlist: decided("waitlisted"),
  confirmed: { ...YES, seatGuaranteed: true },
  "checked-in": { ...YES, checkedInAt: 1 },
};
const EDGES = {
  unregistered: ["registered", ""],
  registered: ["", "rejected confirmation waitlist checked-in"],
  rejected: ["", "checked-in"],
  confirmation: ["coming not-coming", "checked-in"],
  coming: ["not-coming", "confirmed checked-in"],
  "not-coming": ["coming", "waitlist checked-in"],
  waitlist: ["", "checked-in"],
  confirmed: ["waitlist", "checked-in"],
  "checked-in": ["", ""],
};

describe("registration states", () => {
  it.each(Object.keys(FACTS))("from %s, has the table's edges and no others", async (from) => {
    const [users, admins] = EDGES[from];
    for (const [isAdmin, allowed] of [
      [false, users],
      [true, `${users} ${admins}`],
    ]) {
      let who = await lcs.hacker(FACTS[from]);
      for (const to of [...Object.keys(FACTS), "constructor"]) {
        await ok(lcs.set(isAdmin ? lcs.organizer : who, who, { registration_status: to }));
        const moves = allowed.split(" ").includes(to);
        expect((await lcs.own(who)).registration_status, `to ${to}, admin: ${isAdmin}`).toBe(
          moves ? to : from,
        );
        if (moves) who = await lcs.hacker(FACTS[from]);
      }
    }
  });

  it("follows the web client: save, register, and RSVP with the whole user", async () => {
    const who = await person();
    expect(
      (await lcs.set(who, who, { first_name: "Sam", swag: { socks: true } })).usage.trips,
    ).toBe(2);
    await ok(lcs.set(who, who, { last_name: "Sample", registration_status: "registered" }));
    expect((await ok(who.get(`${lcs.url}/me`))).registration).toMatchObject({
      status: "submitted",
      answers: { firstName: "Sam", lastName: "Sample", codeOfConduct: true },
    });
    await ok(lcs.set(lcs.organizer, who, { registration_status: "confirmation" }));
    const user = { ...(await lcs.own(who)), registration_status: "coming" };
    expect((await lcs.set(who, who, user)).usage.trips).toBe(2);
    expect(await lcs.own(who)).toEqual(user);
  });

  it("cannot oversell", async () => {
    const small = await lcsEvent({ seats: 2 });
    const people = [];
    for (let index = 0; index < 5; index++) people.push(await small.hacker(FACTS.confirmation));
    const drops = await Promise.all(
      people.map((who) => dropped(small.set(who, who, { registration_status: "coming" }))),
    );
    expect(drops.filter((drop) => drop === "registration_status=no_seat")).toHaveLength(3);
    const late = await small.hacker(FACTS.waitlist);
    await ok(small.set(small.director, late, { registration_status: "checked-in" }));
    expect(
      await small.find({ registration_status: { $in: ["coming", "checked-in"] } }),
    ).toHaveLength(2);
  });

  it("shows no unreleased decision, and no votes, to the applicant", async () => {
    const who = await lcs.hacker({ decision: "accepted" });
    await ok(
      lcs.update(lcs.organizer, who, {
        $inc: { votes: 1 },
        $push: { votes_from: lcs.organizer.email },
      }),
    );
    await ok(lcs.set(who, who, { registration_status: "coming" }));
    const own = await lcs.own(who);
    expect(own).toMatchObject({ registration_status: "registered", votes: 0 });
    const native = `${(await who.get(`${lcs.url}/me`)).text}${JSON.stringify(await ok(who.get(`${lcs.url}/me/registration/history`)))}`;
    expect(JSON.stringify(own) + native).not.toContain("votes_from");
    expect(await lcs.user(who)).toMatchObject({ votes: 1, votes_from: [lcs.organizer.email] });
    const marks = await ok(
      lcs.organizer.get(`${lcs.url}/registrations/${who.registrationId}/marks`),
    );
    expect(marks.items).toMatchObject([{ category: "vote", mark: 1 }]);
  });

  it("lets someone step back to the waitlist natively too", async () => {
    const who = await lcs.hacker(YES);
    expect((await ok(who.post(`${lcs.url}/me/waitlist`))).status).toBe("waitlisted");
    expect((await who.post(`${lcs.url}/me/waitlist`)).body.code).toBe("no_offer");
  });
});

describe("keys", () => {
  it("takes the old credentials, and answers each documented error", async () => {
    const [who, other] = [await lcs.hacker(), await lcs.hacker()];
    const good = {
      updates: { $set: { grad_year: 2031 } },
      user_email: who.email,
      auth_email: who.email,
      auth: who.token,
    };
    const asAdmin = { auth: lcs.director.token, auth_email: lcs.director.email };
    for (const [change, answer] of [
      [{}, "200 Successful Request"],
      [{ auth: undefined }, "400 Data not submitted."],
      [{ user_email: undefined }, "400 Data not submitted."],
      [{ auth_email: uniqueEmail() }, "400 Auth email not found."],
      [{ auth: "junk" }, "400 Authentication token not found."],
      [{ user_email: other.email }, "403 Permission Denied"],
      [{ ...asAdmin, user_email: (await person()).email }, "400 User email not found"],
      [{ updates: { $rename: { a: "b" } } }, "400 updates"],
    ]) {
      expect(await said(lcs.call("/update", null, { ...good, ...change }))).toContain(answer);
    }
    expect((await lcs.own(who)).grad_year).toBe("2031");
  });

  it("drops what a user may not set, and keeps the rest", async () => {
    const who = await lcs.hacker();
    const before = await lcs.user(who);
    const roles = ["volunteer", "sponsor", "mentor", "director"].map((role) => [
      `role.${role}`,
      true,
    ]);
    const forbidden = {
      _id: 1,
      password: "x",
      email: "a@example.com",
      mlh: true,
      token: "x",
      role: { director: true },
      votes: 9,
      qrcode: ["x"],
    };
    await ok(
      lcs.set(who, who, {
        ...forbidden,
        ...Object.fromEntries(roles),
        "day_of.lunch": 1,
        "day_of.checkIn": true,
        slack_id: "nope",
        travelling_from: { mode: "rocket" },
        "travelling_from.reimbursement": 50,
        "constructor.prototype.x": 1,
        huge: "x".repeat(40_000),
        major: "Botany",
        want_team: true,
      }),
    );
    expect(await lcs.user(who)).toEqual({ ...before, major: "Botany", want_team: true });
    const trip = {
      is_real: true,
      formatted_addr: "Sampletown",
      location: { lat: 1, lng: 2 },
      mode: "bus",
    };
    await ok(lcs.set(who, who, { travelling_from: { ...trip, reimbursement: 50 } }));
    expect((await lcs.user(who)).travelling_from).toEqual(trip);
  });

  it("does not let native extras pose as guarded fields", async () => {
    const who = await lcs.hacker();
    const before = await lcs.user(who);
    const extras = {
      role: { director: true },
      votes: 9,
      day_of: { lunch: true },
      registration_status: "confirmed",
      token: "x",
      first_name: "Other",
    };
    await ok(who.put(`${lcs.url}/me/registration`, { answers: {}, extras }));
    expect(await lcs.user(who)).toEqual(before);
  });

  it("applies Mongo's operators", async () => {
    const who = await lcs.hacker();
    for (const updates of [
      {
        $set: { "prefs.tea": "green", gone: 1, major: "Art" },
        $push: { tags: { $each: ["a", "b"] } },
      },
      { $addToSet: { tags: "a" }, $unset: { gone: 1, major: "" }, $inc: { hackathon_count: 2 } },
      { $pull: { tags: "b" }, $max: { best: 4 } },
    ]) {
      expect(await dropped(lcs.update(who, who, updates))).toBeNull();
    }
    const user = await lcs.own(who);
    expect(user).toMatchObject({
      prefs: { tea: "green" },
      tags: ["a"],
      major: "",
      hackathon_count: 2,
      best: 4,
    });
    expect(user).not.toHaveProperty("gone");
  });

  it("counts every parallel $inc", async () => {
    const who = await lcs.hacker({ submittedAt: null });
    const $inc = { votes: 1, "day_of.lunch1": 1, hackathon_count: 1, points: 2 };
    expect(
      await tally(Array.from({ length: 10 }, () => lcs.update(lcs.organizer, who, { $inc }))),
    ).toEqual({ 200: 10 });
    expect(await lcs.user(who)).toMatchObject({
      votes: 10,
      day_of: { lunch1: 10 },
      hackathon_count: 10,
      points: 20,
    });
  });

  it("keeps day_of as check-ins and scans", async () => {
    const who = await lcs.hacker(FACTS.confirmed);
    const after = async (updates) => {
      expect(await dropped(lcs.update(lcs.organizer, who, updates))).toBeNull();
      return (await lcs.own(who)).day_of;
    };
    expect(
      await after({
        $set: {
          "day_of.checkIn": true,
          registration_status: "checked-in",
          "day_of.talk": true,
          "day_of.tea": 3,
        },
      }),
    ).toEqual({ checkIn: true, talk: true, tea: 3 });
    expect(
      await said(lcs.call("/attend-event", lcs.organizer, { qr: who.email, event: "talk" })),
    ).toContain("402");
    expect(await after({ $inc: { "day_of.talk": 1, "day_of.tea": -1 } })).toEqual({
      checkIn: true,
      talk: 2,
      tea: 2,
    });
    expect(await after({ $set: { day_of: { checkIn: false, talk: false, tea: 1 } } })).toEqual({
      checkIn: false,
      talk: false,
      tea: 1,
    });
  });

  it("scans once at the door for a status and a flag that both say so", async () => {
    const who = await lcs.hacker(FACTS.confirmed);
    const arrival = { "day_of.checkIn": true, registration_status: "checked-in" };
    await ok(lcs.set(lcs.organizer, who, arrival));
    const scans = `${lcs.url}/scans?registrationId=${who.registrationId}`;
    expect((await ok(lcs.organizer.get(scans))).items).toHaveLength(1);
  });

  it("takes no more trips for more roles and checkpoints", async () => {
    const who = await lcs.hacker(FACTS.confirmed);
    const roles = ["judge", "mentor", "sponsor", "volunteer"].map((role) => `role.${role}`);
    const meals = Array.from({ length: 8 }, (_, index) => `day_of.meal${index}`);
    const each = (keys, value) => Object.fromEntries(keys.map((key) => [key, value]));
    const given = await lcs.set(lcs.organizer, who, { ...each(roles, true), ...each(meals, 2) });
    expect([given.headers.get("x-dropped-keys"), given.usage.trips]).toEqual([null, 4]);
    expect(await lcs.own(who)).toMatchObject({ role: { sponsor: true }, day_of: { meal7: 2 } });
    const taken = await lcs.set(lcs.organizer, who, { ...each(roles, false), ...each(meals, 0) });
    expect(taken.usage.trips).toBe(3);
    const { role, day_of } = await lcs.own(who);
    expect([role.sponsor, day_of]).toEqual([false, { checkIn: false }]);
  });

  it("binds roles at the event, within the giver's own", async () => {
    const who = await lcs.hacker();
    expect(
      await dropped(lcs.set(lcs.organizer, who, { "role.judge": true, "role.director": true })),
    ).toBe("role.director=exceeds_own_rights");
    expect((await lcs.own(who)).role).toMatchObject({ judge: true, director: false });
    await ok(lcs.set(lcs.director, who, { "role.judge": false }));
    expect((await lcs.own(who)).role.judge).toBe(false);
  });

  it("moves another form's draft, and obeys another form's lock", async () => {
    const [draft, submitted] = [await applicant(lcs, { submittedAt: null }), await applicant(lcs)];
    await ok(lcs.set(draft, draft, { gender: "Woman" }));
    expect((await ok(draft.get(`${lcs.url}/me`))).registration).toMatchObject({
      form: "lcs",
      answers: { firstName: "Ada", gender: "Woman" },
    });
    expect(
      await dropped(lcs.set(submitted, submitted, { first_name: "Eve", shirt_size: "M" })),
    ).toBe("first_name=registration_locked");
    expect(await lcs.own(submitted)).toMatchObject({
      first_name: "Ada",
      shirt_size: "M",
      registration_status: "registered",
    });
  });
});
