import { afterEach, describe, expect, it } from "vitest";
import { DAY, MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { person, theAdmin } from "../support/fixtures.ts";
import { client, ORIGIN, ok, outcome, stranger, tally } from "../support/http.ts";
import { HOURLY, runCron } from "../support/jobs.ts";
import { restoreSettings, useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import {
  AUTH,
  holding,
  logIn,
  member,
  PASSWORD,
  sessionByLink,
  signUp,
  standing,
} from "./helpers.ts";

const SESSIONS = "/api/v1/me/sessions";
const refresh = ({ refreshToken }) => stranger.post(`${AUTH}/refresh`, { refreshToken });
const listedIds = async (who) => (await ok(who.get(SESSIONS))).items.map(({ id }) => id);

async function twoSessions() {
  const { id, email } = await member();
  return { id, email, here: await sessionByLink(email), there: await sessionByLink(email) };
}

afterEach(restoreSettings);

describe("refreshing", () => {
  it("outlasts the access token, but not the session", async () => {
    const first = await sessionByLink((await person()).email);
    advanceClock(16 * MINUTE);
    expect(await standing(first)).toBe("401 token_expired");
    const reply = await refresh(first);
    expect(reply.usage.trips).toBe(1);
    expect(await standing(holding(reply.body))).toBe("200");
    advanceClock(30 * DAY);
    expect(await outcome(refresh(reply.body))).toBe("401 token_expired");
  });

  it("ends the session when a token comes again", async () => {
    const { here, there } = await twoSessions();
    const latest = holding(await ok(refresh(await ok(refresh(here)))));
    expect(await outcome(refresh(here))).toBe("401 token_revoked");
    expect(await standing(latest)).toBe("401 token_revoked");
    expect(await outcome(refresh(latest))).toBe("401 token_revoked");
    expect(await standing(there)).toBe("200");
  });

  it("honours one of several parallel uses", async () => {
    const session = await sessionByLink((await person()).email);
    const replies = [1, 2, 3, 4].map(() => refresh(session));
    expect(await tally(replies)).toEqual({ 200: 1, "401 token_revoked": 3 });
  });

  it("takes neither kind of token for the other", async () => {
    const { accessToken, refreshToken } = await sessionByLink((await person()).email);
    expect(await standing(client(refreshToken))).toBe("401 invalid_token");
    expect(await outcome(refresh({ refreshToken: accessToken }))).toBe("401 invalid_token");
  });
});

describe("the list of sessions", () => {
  it("shows each device, and none that has ended", async () => {
    const { email } = await person();
    const headers = { "user-agent": "Phone", "cf-connecting-ip": "192.0.2.7" };
    const phone = await sessionByLink(email, { headers });
    const laptop = await sessionByLink(email);
    expect((await ok(laptop.get(SESSIONS))).items).toMatchObject([
      { id: laptop.sessionId, current: true },
      { id: phone.sessionId, current: false, userAgent: "Phone", ip: "192.0.2.7" },
    ]);
    await ok(refresh(phone));
    await refresh(phone);
    expect(await listedIds(laptop)).toEqual([laptop.sessionId]);
    await sessionByLink(email);
    await ok(laptop.delete(SESSIONS));
    expect(await listedIds(laptop)).toEqual([laptop.sessionId]);
  });

  it("gives no hold on someone else's session", async () => {
    const theirs = await sessionByLink((await person()).email);
    await ok((await person()).delete(`${SESSIONS}/${theirs.sessionId}`));
    expect(await standing(theirs)).toBe("200");
  });
});

const forgetful = () => ({
  put: async () => {},
  delete: async () => {},
  getWithMetadata: async () => ({ value: null, metadata: null }),
  list: async () => ({ keys: [], list_complete: true }),
});

const stale = (kv) => ({
  put: kv.put.bind(kv),
  delete: async () => {},
  getWithMetadata: kv.getWithMetadata.bind(kv),
  list: kv.list.bind(kv),
});

describe.each([
  ["misses", forgetful],
  ["keeps what was deleted", stale],
])("with a KV that %s", (_, lagging) => {
  const ways = {
    "logging out": ({ there }) => there.post(`${AUTH}/logout`),
    "revoking the refresh token": ({ there: { refreshToken } }) =>
      stranger.post(`${AUTH}/revoke`, { refreshToken }),
    "ending the session": ({ here, there }) => here.delete(`${SESSIONS}/${there.sessionId}`),
    "ending all others": ({ here }) => here.delete(SESSIONS),
    "changing the password": ({ here }) =>
      here.post(`${AUTH}/change-password`, { currentPassword: PASSWORD, password: "a new one!" }),
  };

  it.each(Object.keys(ways))("%s holds from the next request", async (way) => {
    useSettings({ KV: lagging(env.KV) });
    const both = await twoSessions();
    expect(await standing(both.there)).toBe("200");
    await ok(ways[way](both));
    expect(await standing(both.there)).toBe("401 token_revoked");
    expect(await outcome(refresh(both.there))).toBe("401 token_revoked");
    const renewed = holding(await ok(refresh(both.here)));
    expect(await listedIds(renewed)).toEqual([both.here.sessionId]);
  });

  it("a ban holds from the next request, and lifting it revives no session", async () => {
    useSettings({ KV: lagging(env.KV) });
    const { id, email, here } = await twoSessions();
    await ok(here.delete(SESSIONS));
    const admin = await theAdmin();
    await ok(admin.post(`/api/v1/accounts/${id}/ban`));
    expect(await standing(here)).toBe("401 account_banned");
    expect(await outcome(logIn(email))).toBe("401 account_banned");
    await ok(admin.post(`/api/v1/accounts/${id}/restore`));
    expect(await standing(here)).toBe("401 token_revoked");
    expect(await standing(holding(await ok(logIn(email))))).toBe("200");
  });
});

describe("the cookie", () => {
  it("carries the session out of scripts' reach until logout", async () => {
    const { headers, body } = await signUp({ cookie: true }, { headers: { origin: ORIGIN } });
    const [cookie, ...attributes] = headers.get("set-cookie").split("; ");
    expect(attributes).toEqual(expect.arrayContaining(["HttpOnly", "Secure", "SameSite=Lax"]));
    expect(body.refreshToken).toBeNull();
    advanceClock(DAY);
    const browser = { headers: { cookie, origin: ORIGIN } };
    expect(await outcome(stranger.get("/api/v1/me", browser))).toBe("200");
    const out = await stranger.post(`${AUTH}/logout`, undefined, browser);
    expect(out.headers.get("set-cookie")).toMatch(/^hackdesk_session=; Max-Age=0/);
    expect(await outcome(stranger.get("/api/v1/me", browser))).toBe("401 token_revoked");
  });

  it("does nothing for a tab that shows someone else", async () => {
    const [shown, signedIn] = [await person(), await person()];
    const rename = (expected) =>
      stranger.patch(
        "/api/v1/me",
        { profile: { city: "Oslo" } },
        {
          headers: {
            cookie: `hackdesk_session=${signedIn.token}`,
            "x-expected-account": expected.id,
          },
        },
      );
    expect(await outcome(rename(shown))).toBe("401 other_account");
    expect((await ok(signedIn.get("/api/v1/me"))).profile).toEqual({});
    expect((await ok(rename(signedIn))).profile).toEqual({ city: "Oslo" });
  });

  it("is set only when asked for", async () => {
    expect((await logIn((await member()).email)).headers.has("set-cookie")).toBe(false);
  });

  it.each([
    [`${AUTH}/signup`, { email: "new@example.com", password: PASSWORD }],
    [`${AUTH}/login`, { email: "new@example.com", password: PASSWORD }],
    [`${AUTH}/reset-password`, { token: "x", password: PASSWORD }],
    [`${AUTH}/sign-in-link/confirm`, { token: "x" }],
    ["/api/v1/invitations/accept", { token: "x" }],
    ["/api/v1/setup", { token: "x", email: "new@example.com", password: PASSWORD }],
  ])("is refused to another site by %s, before anything is done", async (path, body) => {
    const headers = { origin: "https://elsewhere.test" };
    const reply = await stranger.post(path, { ...body, cookie: true }, { headers });
    expect([reply.body.code, reply.usage.trips]).toEqual(["untrusted_origin", 0]);
  });
});

it("forgets a revocation only once no token can need it", async () => {
  const session = await sessionByLink((await person()).email);
  await ok(holding(await ok(refresh(session))).post(`${AUTH}/logout`));
  const counts = () =>
    Promise.all(
      ["revoked_sessions", "session_rotations", "throttles"].map((table) =>
        env.DB.prepare(`select count(*) as n from ${table}`).first("n"),
      ),
    );
  await runCron(HOURLY);
  expect(await counts()).not.toContain(0);
  expect(await standing(session)).toBe("401 token_revoked");
  advanceClock(400 * DAY);
  await runCron(HOURLY);
  expect(await counts()).toEqual([0, 0, 0]);
});
