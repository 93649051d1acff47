import { describe, expect, it } from "vitest";
import { DAY, MINUTE } from "../../../src/platform/time.ts";
import { advanceClock } from "../../support/clock.ts";
import { theAdmin, uniqueEmail } from "../../support/fixtures.ts";
import { client, ok, stranger } from "../../support/http.ts";
import { linkTokenFor } from "../../support/jobs.ts";
import { useSettings } from "../../support/settings.ts";
import { call, dataOf, error, fail, page, success, user } from "./support.ts";

const password = "correct horse";
const MISSING = "Field was missing in request";
const logIn = (username, fields) =>
  call(null, "POST", "account/login", { username, password, ...fields });
const profile = (who) => call(who, "GET", "account/profile");

async function signedUp(username) {
  const email = uniqueEmail(username);
  expect(await call(null, "POST", "account/signup", { username, email, password })).toEqual(
    success({ username }, 201),
  );
  return { username, email, token: (await dataOf(logIn(username))).token };
}

it("describes the server, unless this API is switched off", async () => {
  expect((await stranger.get("/info")).body).toEqual({
    api: ["v1"],
    description: "Hackdesk",
    version: "0.1.0",
  });
  useSettings({ COMPATIBLE_APIS: "none" });
  expect((await stranger.get("/info")).body.code).toBe("route_not_found");
  useSettings({ COMPATIBLE_APIS: undefined });
});

describe("signing up and in", () => {
  it("refuses what is missing, weak or taken", async () => {
    const { username, email } = await signedUp("first");
    const signUp = (fields) => call(null, "POST", "account/signup", fields);
    expect(await signUp({ username: "x1", email })).toEqual(fail(400, { password: MISSING }));
    expect(await signUp({ username: 7, email: "no", password: "short" })).toEqual(
      fail(400, {
        username: "Invalid type",
        email: "Invalid email",
        password: "Password not complex enough",
      }),
    );
    for (const fields of [
      { username: "FIRST", email: uniqueEmail() },
      { username: "second", email },
    ]) {
      expect(await signUp({ ...fields, password })).toMatchObject(
        fail(409, "A user with the specified details already exists"),
      );
    }
    expect(await logIn(username, { password: undefined })).toEqual(
      fail(400, { password: MISSING }),
    );
    const wrong = fail(401, {
      username: "Check field for errors",
      password: "Check field for errors",
    });
    expect(await logIn(username, { password: "wrong password" })).toEqual(wrong);
    expect(await logIn("nobody")).toEqual(wrong);
  });

  it("gives a token for five days, or a year when asked, that works on every API", async () => {
    const brief = await signedUp("lasting");
    const remembered = await dataOf(logIn("lasting", { "remember-me": true }));
    expect(remembered.jwt).toBe(remembered.token);
    expect((await ok(client(brief.token).get("/api/v1/me"))).username).toBe("lasting");
    advanceClock(6 * DAY);
    expect(await profile(brief)).toEqual(error(401, "JWT was expired"));
    expect((await client(remembered.token).get("/v1/account/profile")).body.data).toEqual({
      username: "lasting",
      name: "",
      points: 0,
    });
  });

  it("answers 401 for a missing or malformed token, with no body too, and after logout", async () => {
    const missing = {
      status: "fail",
      data: { token: "Request was missing the 'token' attribute " },
      message: "User not logged in",
    };
    expect(await profile(null)).toEqual([401, missing]);
    expect((await stranger.post("/v1/parties/kick")).body).toEqual(missing);
    expect(await call(null, "POST", "match/join", { match: "unknown" })).toEqual([401, missing]);
    expect(await profile({ token: "a.b.c" })).toEqual(error(401, "JWT coding error"));
    const who = await user();
    expect(await call(who, "GET", "account/logout")).toEqual(success(null));
    for (const path of ["kick", "disband", "lfg"]) {
      expect(await call(who, "POST", `parties/${path}`)).toEqual(error(401, "JWT was expired"));
    }
  });
});

describe("the profile", () => {
  it("takes a name at once, and an address once that is proven", async () => {
    const who = await user();
    const email = uniqueEmail("new");
    const put = (fields) => call(who, "PUT", "account/profile", fields);
    expect(await put({ name: "Ada", email: "no" })).toEqual(fail(400, { email: "Invalid email" }));
    expect(await put({ name: "Ada", email })).toEqual(success({ name: "Ada", email }));
    expect(await profile(who)).toEqual(success({ username: who.username, name: "Ada", points: 0 }));
    expect((await ok(who.get("/api/v1/me"))).email).toBe(who.email);
    await ok(
      who.post("/api/v1/auth/change-email/confirm", {
        token: await linkTokenFor(email, "change-email"),
      }),
    );
    expect(await put({})).toEqual(success({ name: "Ada", email }));
  });

  it("needs the password for a new address once the sign-in is no longer fresh", async () => {
    const who = await signedUp("stale");
    advanceClock(11 * MINUTE);
    const put = (fields) =>
      call(who, "PUT", "account/profile", { email: "next@example.com", ...fields });
    expect(await put()).toEqual(fail(400, { "current-password": MISSING }));
    expect((await put({ "current-password": password }))[0]).toBe(200);
  });
});

describe("passwords", () => {
  it("change, which ends every session", async () => {
    const who = await signedUp("changer");
    const change = (fields) => call(who, "POST", "account/change-password", fields);
    expect(await change({ "new-password": "short" })).toEqual(
      fail(400, { "current-password": MISSING, "new-password": "Password not complex enough" }),
    );
    const next = { "new-password": "battery staple" };
    expect(await change({ ...next, "current-password": "not it at all" })).toEqual(
      error(403, "Invalid password"),
    );
    expect(await change({ ...next, "current-password": password })).toEqual(success(null));
    expect((await profile(who))[0]).toBe(401);
  });

  it("are reset by a token that works once", async () => {
    const who = await user();
    const forgot = (fields) => call(null, "POST", "account/forgot-password", fields);
    expect(await forgot({})).toEqual(fail(400, { email: "Field was missing" }));
    expect(await forgot({ email: "nobody@example.com" })).toEqual(success(null));
    expect(await forgot({ email: who.email })).toEqual(success(null));

    const token = await linkTokenFor(who.email, "reset-password");
    const check = () => call(null, "GET", "account/reset-password", { token });
    const reset = (first, second) =>
      call(null, "POST", "account/reset-password", {
        token,
        password: first,
        "confirm-password": second,
      });
    expect(await check()).toEqual(success(null));
    expect(await reset("short", "other")).toEqual(
      fail(400, {
        password: "Not complex enough",
        "confirm-password": "Passwords do not match",
      }),
    );
    expect(await reset(password, password)).toEqual(success(null));
    expect([await check(), await reset(password, password)]).toEqual([
      error(404, "Invalid token"),
      error(404, "Invalid token"),
    ]);
    expect((await logIn(who.username))[0]).toBe(200);
  });
});

describe("users", () => {
  it("follow and unfollow each other", async () => {
    const [star, fan] = [await user(), await user()];
    const follow = (follow, name = star.username) =>
      call(fan, "POST", "users/follow", { user: name, follow });
    expect(await follow(false)).toEqual(fail(409, { user: "You were not following that user" }));
    expect(await follow(true)).toEqual(success(null));
    expect(await follow(true)).toEqual(fail(409, { user: "You are already following that user" }));
    expect(await follow(true, fan.username)).toEqual(
      fail(409, { user: "You cannot follow yourself" }),
    );
    expect(await follow(true, "nobody")).toEqual(fail(404, { user: "User was not found" }));
    expect(await call(star, "GET", "account/followers")).toEqual(success([fan.username]));
    expect(await call(fan, "GET", "account/following")).toEqual(success([star.username]));
    expect(await call(null, "GET", "users/followers", { user: star.username })).toEqual(
      success([fan.username]),
    );
    expect(await call(null, "GET", "users/following", { user: fan.username })).toEqual(
      success([star.username]),
    );
    expect(await follow(false)).toEqual(success(null));
  });

  it.each(["profile", "followers", "following", "matches", "past-matches"])(
    "who do not exist have no %s",
    async (path) => {
      expect(await call(null, "GET", `users/${path}`, { user: "nobody" })).toEqual(
        fail(404, { user: "User was not found" }),
      );
    },
  );

  it("are banned and restored by an admin", async () => {
    const [admin, who] = [await theAdmin(), await signedUp("banned")];
    const ban = (wanted, name = "banned", by = admin) =>
      call(by, "PUT", "admin/user-delete", { user: name, delete: wanted });
    const active = async () => (await dataOf(call(admin, "GET", "admin/users"))).list;
    expect(await ban(true, "banned", who)).toEqual(error(403, "You are not an administrator"));
    expect(await ban(true, "nobody")).toEqual(fail(404, { user: "User was not found" }));
    expect(await active()).toContain("banned");

    expect(await ban(true)).toEqual(
      success({ "delete-date": expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d$/) }),
    );
    expect(await ban(true)).toEqual(fail(409, { user: "User was already deleted" }));
    expect(await profile(who)).toEqual(error(404, "User was not found"));
    expect((await logIn("banned"))[0]).toBe(401);
    expect(await active()).not.toContain("banned");
    expect(await call(admin, "GET", "admin/deleted-users")).toEqual(
      page([{ username: "banned", "delete-date": expect.stringMatching(/ \d\d:\d\d:\d\d$/) }]),
    );
    expect(await ban(false)).toEqual(success({ user: "banned" }));
    expect((await logIn("banned"))[0]).toBe(200);
  });
});
