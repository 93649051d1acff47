import { beforeEach, describe, expect, it } from "vitest";
import { holding, logIn, PASSWORD, standing, unproven } from "../accounts/helpers.ts";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { rolesOf } from "./helpers.ts";

const loseEveryAdmin = () => env.DB.exec("delete from role_bindings");

beforeEach(async () => {
  await loseEveryAdmin();
  await env.DB.exec("delete from throttles");
});

describe("the first admin", () => {
  const isNeeded = async () => (await ok(stranger.get("/api/v1/setup"))).needed;
  const setUp = (token, email = uniqueEmail()) =>
    stranger.post("/api/v1/setup", { token, email, password: "the operator's own" });

  function newSetupToken() {
    const SETUP_TOKEN = crypto.randomUUID();
    useSettings({ SETUP_TOKEN });
    return SETUP_TOKEN;
  }

  it.each([undefined, "", "short"])("cannot be made while SETUP_TOKEN is %j", async (value) => {
    useSettings({ SETUP_TOKEN: value });
    const { status, body } = await setUp(value ?? "");
    expect([status, body.detail]).toEqual([503, expect.stringContaining("SETUP_TOKEN")]);
  });

  it("needs the token, at which nobody may keep guessing", async () => {
    newSetupToken();
    const guesses = Array.from({ length: 12 }, (_, index) => setUp(`guess ${index}`));
    expect(await tally(guesses)).toEqual({ "403 wrong_setup_token": 10, "429 throttled": 2 });
    expect(await isNeeded()).toBe(true);
  });

  it("is made once, even in parallel or when no admin is left", async () => {
    const token = newSetupToken();
    expect(await tally([setUp(token), setUp(token)])).toEqual({ 201: 1, "409 setup_done": 1 });
    expect(await isNeeded()).toBe(false);
    await loseEveryAdmin();
    expect(await outcome(setUp(token))).toBe("409 setup_done");
    expect(await outcome(setUp(newSetupToken()))).toBe("201");
    expect(await outcome(setUp(newSetupToken()))).toBe("409 setup_done");
  });

  it("does not share the account with someone who signed up with that address", async () => {
    const squatter = await unproven();
    const admin = holding(await ok(setUp(newSetupToken(), squatter.email)));
    expect(await rolesOf(admin)).toEqual(["admin"]);
    expect(await standing(squatter)).toBe("401 token_revoked");
    expect(await outcome(logIn(squatter.email, PASSWORD))).toBe("401 invalid_credentials");
  });
});

describe("the last admin", () => {
  async function newAdmin() {
    const admin = await person({ role: "admin" });
    const { items } = await ok(admin.get(`/api/v1/role-bindings?accountId=${admin.id}`));
    return {
      resign: () => admin.delete(`/api/v1/role-bindings/${items[0].id}`),
      banSelf: () => admin.post(`/api/v1/accounts/${admin.id}/ban`),
    };
  }

  it("stays, since a banned or unproven admin is none", async () => {
    const admin = await newAdmin();
    await person({ role: "admin", bannedAt: 1 });
    await unproven({ role: "admin" });
    expect(await outcome(admin.resign())).toBe("409 last_admin");
    expect(await outcome(admin.banSelf())).toBe("409 last_admin");
  });

  it("stays when all of them go at once", async () => {
    const admins = await Promise.all(Array.from({ length: 6 }, newAdmin));
    const counts = await tally(
      admins.map((one, index) => (index % 2 ? one.resign() : one.banSelf())),
    );
    expect(counts["409 last_admin"]).toBe(1);
    expect(counts[200] + counts[204]).toBe(5);
  });
});
