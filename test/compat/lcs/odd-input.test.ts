import { beforeAll, expect, it } from "vitest";
import { ANSWERS } from "../../../src/compat/lcs/fields.ts";
import { CONFIRMED, uniqueEmail } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { dropped, lcsEvent, PASSWORD } from "./support.ts";

let [lcs] = [];
beforeAll(async () => {
  lcs = await lcsEvent();
});

const ODD = [null, true, -1.5, 1e308, "", "\u0000\ud800", [], [{ toString: 1 }], { toString: 1 }];

it("answers an update of any key with any kind of value", async () => {
  const who = await lcs.hacker();
  const special =
    `votes votes_from travelling_from travelling_from.mode travelling_from.reimbursement
    registration_status day_of day_of.tea role.judge other`.split(/\s+/);
  for (const operator of ["$set", "$inc", "$push"]) {
    for (const value of ODD) {
      const keys = [...ANSWERS.keys(), ...special].map((key) => [key, value]);
      const { status } = await lcs.update(lcs.director, who, {
        [operator]: Object.fromEntries(keys),
      });
      expect(status, `${operator} ${JSON.stringify(value)}`).toBe(200);
    }
  }
  expect((await lcs.user(who)).travelling_from?.reimbursement).toBeUndefined();
});

it("answers every route with any kind of value in every field", async () => {
  const names = `email password link query fields aggregate user_email updates permissions emailsTo
    template recipients links qr event qr_code other_email`.split(/\s+/);
  const paths = `authorize create validate update consume createmagiclink send-emails link-qr read
    attend-event slack-dm`.split(/\s+/);
  for (const value of ODD) {
    const body = Object.fromEntries(names.map((name) => [name, value]));
    for (const path of paths) {
      const { headers, status } = await lcs.call(`/${path}`, lcs.director, body);
      const isAnswered = status === 200 || headers.has("x-refusal-code");
      expect(isAnswered, `${path} ${JSON.stringify(value)}`).toBe(true);
    }
  }
});

it("takes no near miss for a status, a checkpoint or an undone check-in", async () => {
  const [draft, here] = [
    await lcs.hacker({ submittedAt: null }),
    await lcs.hacker({ ...CONFIRMED, checkedInAt: 1 }),
  ];
  await ok(lcs.set(draft, draft, { "registration_status.x": "registered" }));
  expect((await lcs.own(draft)).registration_status).toBe("unregistered");
  await ok(lcs.update(lcs.director, here, { $set: { day_of: 3 }, $inc: { "day_of.checkIn": 0 } }));
  expect((await lcs.own(here)).day_of).toEqual({ checkIn: true });
});

it("reaches into a list only by a near index", async () => {
  const who = await lcs.hacker({ extras: { tags: ["a"] } });
  expect(
    await dropped(lcs.set(who, who, { "tags.5000": 1, "tags.length": 9, "tags.1": "b" })),
  ).toBe("tags.5000=invalid_input, tags.length=invalid_input");
  expect((await lcs.own(who)).tags).toEqual(["a", "b"]);
});

it("finds a client's own keys, also where Hackdesk has a field of that name", async () => {
  const extras = { status: "vip", kind: "robot", minor: "Music", form: "paper", id: "x7" };
  const { email } = await lcs.hacker({ extras });
  for (const [key, value] of Object.entries(extras)) {
    expect(await lcs.find({ [key]: value }), key).toMatchObject([{ email }]);
  }
});

it("gives back every field of a full sign-up, whatever its words", async () => {
  const names = `github major short_answer shirt_size first_name last_name dietary_restrictions
    special_needs date_of_birth school grad_year gender level_of_study`.split(/\s+/);
  const fields = Object.fromEntries(names.map((name) => [name, `Some ${name}`]));
  const { body } = await ok(
    lcs.call("/create", null, { ...fields, email: uniqueEmail(), password: PASSWORD }),
  );
  expect(await lcs.own(body)).toMatchObject(fields);
});
