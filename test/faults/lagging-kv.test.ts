// KV may show a write, or a delete, only a minute later. Access must not wait for it.
import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { MINUTE, SECOND } from "../../src/platform/time.ts";
import { toUuid } from "../../src/sdk/uuid.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, person, theAdmin } from "../support/fixtures.ts";
import { client, ok, outcome, send, stranger } from "../support/http.ts";
import { restoreSettings, useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { logIn, member, PASSWORD } from "./members.ts";

/** The real KV as a distant location sees it: each change arrives a minute after it was made. */
function lagging(kv) {
  const underWay = [];
  const late =
    (method) =>
    async (...args) => {
      underWay.push({ arrivesAt: Date.now() + MINUTE, apply: () => kv[method](...args) });
    };
  const reading =
    (method) =>
    async (...args) => {
      while (underWay[0]?.arrivesAt <= Date.now()) await underWay.shift().apply();
      return kv[method](...args);
    };
  const [get, getWithMetadata, list] = ["get", "getWithMetadata", "list"].map(reading);
  return { put: late("put"), delete: late("delete"), get, getWithMetadata, list };
}

const AUTH = "/api/v1/auth";
const refresh = ({ refreshToken }) => stranger.post(`${AUTH}/refresh`, { refreshToken });
const keptInKv = async ({ id }) => (await env.KV.list({ prefix: `session:${id}` })).keys.length;

let event: Awaited<ReturnType<typeof newEvent>>;
let bystander: Awaited<ReturnType<typeof person>>;

beforeAll(async () => {
  event = await newEvent({ presets: ["mlh", "lcs", "hackerapi", "hackthe6ix", "los-altos"] });
  bystander = await person({ role: "hacker", event });
});

beforeEach(() => {
  restoreSettings();
  useSettings({ KV: lagging(env.KV) });
});

/** What each API says to a request that only staff may make: "allowed", or the refusal's code. */
async function verdicts(token) {
  const base = `/e/${event.slug}`;
  const requests = {
    native: ["GET", `${event.url}/role-bindings`],
    hackthe6ix: ["GET", `${base}/api/action/getRanks`],
    losAltos: ["GET", `${base}/registration/v1/list`],
    lcs: [
      "POST",
      `${base}/createmagiclink`,
      { permissions: ["judge"], emailsTo: [bystander.email] },
    ],
    hackerApi: ["GET", `${base}/api/auth/roles`],
    leagueOfCode: ["GET", "/v1/admin/users"],
    prompt: ["PUT", `/api/courses/${toUuid(event.id)}/phase_data_graph`, []],
  };
  const said = {};
  for (const [api, [method, path, body]] of Object.entries(requests)) {
    const reply = await send(method, path, { token, body });
    said[api] =
      reply.status < 300 ? "allowed" : (reply.headers.get("x-refusal-code") ?? reply.body.code);
  }
  return said;
}

async function expectEverywhere(token, verdict) {
  const said = await verdicts(token);
  expect(said).toEqual(Object.fromEntries(Object.keys(said).map((api) => [api, verdict])));
}

describe("while KV still shows the session", () => {
  const ways = {
    "logging out": ["token_revoked", ({ caller }) => ok(caller.post(`${AUTH}/logout`))],
    "logging out through HackerAPI": [
      "token_revoked",
      ({ caller }) => ok(caller.get(`/e/${event.slug}/api/auth/logout`)),
    ],
    "logging out through League of Code": [
      "token_revoked",
      ({ caller }) => ok(caller.get("/v1/account/logout")),
    ],
    "logging out through Hack the 6ix": [
      "token_revoked",
      ({ session: { refreshToken } }) =>
        ok(stranger.post(`/e/${event.slug}/auth/any/logout`, { refreshToken })),
    ],
    "a ban": [
      "account_banned",
      ({ admin, who }) => ok(admin.post(`/api/v1/accounts/${who.id}/ban`)),
    ],
    "removing a role": [
      "forbidden",
      ({ admin, binding }) => ok(admin.delete(`/api/v1/role-bindings/${binding.id}`)),
    ],
    "changing the password": [
      "token_revoked",
      ({ who }) =>
        ok(
          who.post(`${AUTH}/change-password`, {
            currentPassword: PASSWORD,
            password: "a new one!",
          }),
        ),
    ],
    "using a refresh token twice": [
      "token_revoked",
      async ({ session }) => {
        const next = await ok(refresh(session));
        expect(await outcome(refresh(session))).toBe("401 token_revoked");
        await expectEverywhere(next.accessToken, "token_revoked");
      },
    ],
  };

  it.each(Object.keys(ways))("%s holds on every API from the next request", async (way) => {
    const [verdict, takeAway] = ways[way];
    const [admin, who] = [await theAdmin(), await member()];
    const binding = await ok(
      admin.post("/api/v1/role-bindings", { role: "admin", accountId: who.id }),
    );
    const session = await ok(logIn(who));
    advanceClock(MINUTE);
    await expectEverywhere(session.accessToken, "allowed");

    await takeAway({ admin, who, binding, session, caller: client(session.accessToken) });
    expect(await keptInKv(who)).toBe(1);
    await expectEverywhere(session.accessToken, verdict);
    expect(await outcome(refresh(session))).toBe(
      verdict === "forbidden" ? "200" : `401 ${verdict}`,
    );
  });
});

it("refuses a revoked API token on every API from the next request", async () => {
  const admin = await theAdmin();
  const { id, token } = await ok(
    admin.post("/api/v1/api-tokens", { name: "Bot", roles: ["admin"] }),
  );
  await expectEverywhere(token, "allowed");
  await ok(admin.delete(`/api/v1/api-tokens/${id}`));
  await expectEverywhere(token, "invalid_token");
});

describe("while KV still misses the session", () => {
  it("a new login and its refresh work on every API", async () => {
    const who = await member({ role: "admin" });
    const first = await ok(logIn(who));
    await expectEverywhere(first.accessToken, "allowed");
    // A refresh that misses the record writes it anew, and KV takes one write a second to a key.
    advanceClock(SECOND);
    const { refreshToken } = await ok(refresh(first));
    advanceClock(SECOND);
    const { message } = await ok(
      stranger.post(`/e/${event.slug}/auth/any/refresh`, { refreshToken }),
    );
    await expectEverywhere(message.token, "allowed");
    const { items } = await ok(client(message.token).get("/api/v1/me/sessions"));
    expect(items).toMatchObject([{ id: first.sessionId, current: true }]);
    expect(await keptInKv(who)).toBe(0);
  });

  it.each([
    ["LCS", "/authorize", ({ body }) => body.token],
    ["HackerAPI", "/api/auth/login", (_, headers) => /=([^;]+)/.exec(headers.get("set-cookie"))[1]],
    ["League of Code", "/v1/account/login", ({ data }) => data.token],
  ])("a login through %s works on every API", async (_, path, tokenIn) => {
    const who = await member({ role: "admin" });
    const base = path.startsWith("/v1") ? "" : `/e/${event.slug}`;
    const { email } = who;
    const reply = await stranger.post(base + path, { email, username: email, password: PASSWORD });
    await expectEverywhere(tokenIn(reply.body, reply.headers), "allowed");
    expect(await keptInKv(who)).toBe(0);
  });
});
