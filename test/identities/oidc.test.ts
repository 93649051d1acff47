import { beforeEach, describe, expect, inject, it } from "vitest";
import { DAY, MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { client, ok, outcome, stranger, tally } from "../support/http.ts";
import { useSettings } from "../support/settings.ts";
import { standIn, UNREACHABLE } from "../support/stand-ins.ts";
import { env } from "../support/workerd.ts";
import { CALLBACK, PROVIDERS, rolesOf, signInAt } from "./support.ts";

const ISSUER = inject("oidcIssuer");
const HOST = new URL(ISSUER).host;
const realFetch = globalThis.fetch;
const loopback = (request, init) => realFetch(request, { ...init, redirect: "manual" });

beforeEach(() => {
  standIn(HOST, { fetch: loopback });
  useSettings({
    OIDC_PROVIDERS: "public, organizer, unfinished",
    OIDC_PUBLIC_ISSUER: ISSUER,
    OIDC_PUBLIC_CLIENT_ID: "public",
    OIDC_PUBLIC_CLIENT_SECRET: "public-secret",
    OIDC_ORGANIZER_ISSUER: ISSUER,
    OIDC_ORGANIZER_CLIENT_ID: "organizer",
    OIDC_ORGANIZER_CLIENT_SECRET: "organizer-secret",
    OIDC_ORGANIZER_LABEL: "Staff",
    OIDC_ORGANIZER_ROLES: "/Core team=organizer, /helpers=volunteer",
    OIDC_UNFINISHED_ISSUER: ISSUER,
  });
});

/** Puts someone into the provider's directory, or changes them there. */
async function listed(claims = {}) {
  const who = { sub: crypto.randomUUID(), email: uniqueEmail(), email_verified: true, ...claims };
  await loopback(`${ISSUER}/people?sub=${who.sub}`, { method: "PUT", body: JSON.stringify(who) });
  return who;
}

const cookiesOf = ({ headers }) => headers.getSetCookie().map((line) => line.split(";")[0]);

/** Follows the provider's redirects as a browser does, and returns the URL that it is sent back to. */
async function logInAs({ sub }, start) {
  const jar = [];
  let url = new URL(start);
  while (url.host === HOST) {
    if (url.pathname.startsWith("/interaction/")) url.searchParams.set("sub", sub);
    const response = await loopback(url, { headers: { cookie: jar.join("; ") } });
    const text = await response.text();
    if (!response.headers.has("location")) throw new Error(`The provider stopped: ${text}`);
    jar.push(...cookiesOf(response));
    url = new URL(response.headers.get("location"), url);
  }
  return url;
}

const as = (who) => async (url) => {
  const { searchParams } = await logInAs(who, url);
  return { code: searchParams.get("code"), state: searchParams.get("state") };
};
const refresh = ({ refreshToken }) => stranger.post("/api/v1/auth/refresh", { refreshToken });

describe("signing in", () => {
  it("lists the providers that are ready, and names what another lacks", async () => {
    const { items } = await ok(stranger.get(PROVIDERS));
    expect(items.map(({ label }) => label)).toEqual(["public", "Staff"]);
    const { body } = await stranger.get(`${PROVIDERS}/unfinished/start`);
    expect(body.detail).toContain("OIDC_UNFINISHED_CLIENT_ID is not set");
  });

  it("gives the client's secret unescaped, or in the body where a setting says so", async () => {
    const calls = standIn(HOST, { fetch: loopback });
    const tokenCall = () => calls.findLast(({ path }) => path === "/token");
    await ok(signInAt("public", as(await listed())));
    expect(tokenCall().headers.authorization).toBe(`Basic ${btoa("public:public-secret")}`);

    useSettings({ OIDC_PUBLIC_AUTH_METHOD: "client_secret_post" });
    await ok(signInAt("public", as(await listed())));
    useSettings({ OIDC_PUBLIC_AUTH_METHOD: undefined });
    expect(tokenCall().headers.authorization).toBeUndefined();
    expect(tokenCall().text).toContain("client_secret=public-secret");
  });

  it("takes a link to the session cookie, in the browser that followed it only", async () => {
    const who = await listed({ given_name: "Ada" });
    const start = await stranger.get(`${PROVIDERS}/public/start?redirectTo=/account`);
    const back = (await logInAs(who, start.headers.get("location"))).href;
    for (const headers of [{}, { cookie: "hackdesk_browser=another" }]) {
      const elsewhere = await stranger.get(back, { headers });
      expect(elsewhere.headers.get("location")).toContain("/sign-in?error=invalid_state");
      expect(cookiesOf(elsewhere)).toEqual([]);
    }
    const headers = {
      cookie: cookiesOf(start)[0],
      "sec-fetch-site": "cross-site",
      "sec-fetch-mode": "navigate",
    };
    const done = await stranger.get(back, { headers });
    expect(done.headers.get("location")).toBe("https://hackdesk.test/account");
    expect(done.headers.get("set-cookie")).toContain("SameSite=Lax");
    expect(done.usage.trips).toBe(3);
    const me = await ok(stranger.get("/api/v1/me", { headers: { cookie: cookiesOf(done)[0] } }));
    expect(me).toMatchObject({ email: who.email, profile: { firstName: "Ada" } });
  });

  it("joins an account by a vouched address, and ends a squatter's ways in", async () => {
    const email = uniqueEmail();
    const squatter = await listed({ email, email_verified: false, groups: ["/helpers"] });
    const squatting = await ok(signInAt("organizer", as(squatter)));
    const owner = await ok(signInAt("public", as(await listed({ email: email.toUpperCase() }))));
    expect(owner.account.id).toBe(squatting.account.id);
    expect(await outcome(client(squatting.accessToken).get("/api/v1/me"))).toBe(
      "401 token_revoked",
    );
    expect(await outcome(signInAt("organizer", as(squatter)))).toBe("409 email_not_vouched");
  });
});

describe("refusing", () => {
  it("a state that is wrong, another provider's, old or used", async () => {
    const who = await listed();
    const altered = (change) => async (url) => change(await as(who)(url));
    const wrong = altered((answer) => ({ ...answer, state: "made-up" }));
    expect(await outcome(signInAt("public", wrong))).toBe("400 invalid_state");
    const { url } = await ok(stranger.post(`${PROVIDERS}/public/flows`, { callbackUrl: CALLBACK }));
    const answer = await as(who)(url);
    const post = (name) => stranger.post(`${PROVIDERS}/${name}/sessions`, answer);
    expect(await outcome(post("organizer"))).toBe("400 invalid_state");
    expect(await tally([post("public"), post("public")])).toEqual({
      200: 1,
      "400 invalid_state": 1,
    });
    const late = altered((fresh) => advanceClock(16 * MINUTE) ?? fresh);
    expect(await outcome(signInAt("public", late))).toBe("400 invalid_state");
  });

  it("a code that is replayed under a fresh state", async () => {
    const who = await listed();
    let code: string | undefined;
    const keepingTheFirstCode = async (url) => {
      const answer = await as(who)(url);
      code ??= answer.code;
      return { ...answer, code };
    };
    expect(await outcome(signInAt("public", keepingTheFirstCode))).toBe("200");
    expect(await outcome(signInAt("public", keepingTheFirstCode))).toBe("401 provider_refused");
  });

  it.each(["aud", "iss", "nonce"])("an ID token with another %s", async (claim) => {
    standIn(HOST, {
      async fetch(request) {
        const response = await loopback(request);
        if (!request.url.endsWith("/token")) return response;
        const tokens = await response.json();
        const parts = tokens.id_token.split(".");
        const claims = { ...JSON.parse(Buffer.from(parts[1], "base64url")), [claim]: "another" };
        parts[1] = Buffer.from(JSON.stringify(claims)).toString("base64url");
        return Response.json({ ...tokens, id_token: parts.join(".") });
      },
    });
    const { body } = await signInAt("public", as(await listed()));
    expect(body).toMatchObject({
      code: "provider_refused",
      detail: expect.stringContaining(claim),
    });
  });

  it("a callback from another issuer", async () => {
    const who = await listed();
    const visit = async (url) => ({ ...(await as(who)(url)), iss: "https://other.test" });
    expect(await outcome(signInAt("public", visit))).toBe("401 provider_refused");
  });

  it("an unverified address that has an account, and a banned person", async () => {
    const { email } = await person({ bannedAt: 1 });
    const unverified = await listed({ email, email_verified: false });
    expect(await outcome(signInAt("public", as(unverified)))).toBe("409 email_not_vouched");
    expect(await outcome(signInAt("public", as(await listed({ email }))))).toBe(
      "401 account_banned",
    );
  });

  it.each(["https://site.test.other.test/", "//other.test", "/\\other.test", "javascript:0"])(
    "a redirect to %s",
    async (target) => {
      for (const field of ["callbackUrl", "redirectTo"]) {
        const flow = { callbackUrl: CALLBACK, [field]: target };
        const { body } = await stranger.post(`${PROVIDERS}/public/flows`, flow);
        expect(body.errors).toMatchObject([{ field, code: "untrusted" }]);
      }
    },
  );
});

describe("a provider's session", () => {
  it("follows the groups on refresh, and leaves a role that staff gave", async () => {
    const event = await newEvent({ current: true });
    const who = await listed({ groups: ["/Core team", "/helpers", "/other"] });
    const first = await ok(signInAt("organizer", as(who)));
    expect((await rolesOf(first)).sort()).toEqual([
      `organizer@${event.id}`,
      `volunteer@${event.id}`,
    ]);
    expect(Date.parse(first.sessionExpiresAt)).toBeLessThanOrEqual(Date.now() + DAY);
    const binding = { email: who.email, role: "volunteer" };
    await ok((await theAdmin()).post(`${event.url}/role-bindings`, binding));
    const second = await ok(refresh(first));
    await listed({ ...who, groups: [] });
    expect(await rolesOf(await ok(refresh(second)))).toEqual([`volunteer@${event.id}`]);
  });

  it("keeps the last admin whose group goes, until there is another", async () => {
    useSettings({ OIDC_ORGANIZER_ROLES: "/root=admin", OIDC_ORGANIZER_ROLE_SCOPE: "deployment" });
    const who = await listed({ groups: ["/root"] });
    const first = await ok(signInAt("organizer", as(who)));
    const { id } = await theAdmin();
    const setOtherAdmins = (role) =>
      env.DB.prepare("update role_bindings set role = ? where account_id = ?").bind(role, id).run();
    await setOtherAdmins("judge");
    await listed({ ...who, groups: [] });
    const second = await ok(refresh(first));
    await setOtherAdmins("admin");
    expect(await rolesOf(second)).toEqual(["admin@null"]);
    expect(await rolesOf(await ok(refresh(second)))).toEqual([]);
    useSettings({ OIDC_ORGANIZER_ROLE_SCOPE: undefined });
  });

  it("outlasts an outage, and ends when the provider no longer knows the person", async () => {
    await newEvent({ current: true });
    const who = await listed({ groups: ["/helpers"] });
    const elsewhere = await ok(signInAt("public", as(who)));
    const first = await ok(signInAt("organizer", as(who)));
    expect(await rolesOf(elsewhere)).toHaveLength(1);
    standIn(HOST, UNREACHABLE);
    expect(await outcome(refresh(first))).toBe("503 service_unavailable");
    standIn(HOST, { fetch: loopback });
    const second = await ok(refresh(first));
    await loopback(`${ISSUER}/people?sub=${who.sub}`, { method: "DELETE" });
    expect(await outcome(refresh(second))).toBe("401 token_revoked");
    expect(await outcome(client(second.accessToken).get("/api/v1/me"))).toBe("401 token_revoked");
    expect(await rolesOf(elsewhere)).toEqual([]);
  });

  it("keeps the token that the provider has renewed, though its next call fails", async () => {
    const first = await ok(signInAt("public", as(await listed())));
    const isUserInfo = ({ url }) => new URL(url).pathname === "/me";
    standIn(HOST, {
      fetch: (request) =>
        isUserInfo(request) ? new Response(null, { status: 502 }) : loopback(request),
    });
    expect(await outcome(refresh(first))).toBe("503 service_unavailable");
    standIn(HOST, { fetch: loopback });
    expect(await outcome(refresh(first))).toBe("200");
  });

  it("logs out on both sides, and never had the provider's token in clear", async () => {
    const calls = standIn(HOST, { fetch: loopback });
    const tokens = await ok(signInAt("public", as(await listed())));
    const stored = await env.DB.prepare("select * from provider_sessions").all();
    const me = client(tokens.accessToken);
    const left = await ok(me.post(`${PROVIDERS}/logout`, { redirectTo: "https://site.test/bye" }));
    expect(await outcome(me.get("/api/v1/me"))).toBe("401 token_revoked");
    expect(await outcome(refresh(tokens))).toBe("401 token_revoked");
    const page = await loopback(left.logoutUrl);
    expect([page.status, await page.text()]).toEqual([200, expect.stringContaining("end/confirm")]);
    const revocation = calls.find(({ path }) => path === "/token/revocation");
    expect(JSON.stringify(stored)).not.toContain(new URLSearchParams(revocation.text).get("token"));
  });
});
