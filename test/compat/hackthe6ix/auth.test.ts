import { Hono } from "hono";
import { expect, it } from "vitest";
import { uniqueEmail } from "../../support/fixtures.ts";
import { useSettings } from "../../support/settings.ts";
import { standIn } from "../../support/stand-ins.ts";
import { at, ht6Event, message, newcomer, refusal, statusCode } from "./support.ts";

const ISSUER = "https://sso.test";
const CALLBACK = "https://site.test/callback";

/** A provider that signs in whoever `claims` describes. The code that it takes is the flow's nonce. */
function provider(claims) {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const app = new Hono();
  app.get("/.well-known/openid-configuration", (c) =>
    c.json({
      issuer: ISSUER,
      authorization_endpoint: `${ISSUER}/auth`,
      token_endpoint: `${ISSUER}/token`,
      userinfo_endpoint: `${ISSUER}/userinfo`,
      end_session_endpoint: `${ISSUER}/logout`,
    }),
  );
  app.post("/token", async (c) => {
    const { code } = await c.req.parseBody();
    if (code === "wrong") return c.json({ error: "invalid_grant" }, 400);
    const iat = Math.floor(Date.now() / 1000);
    const id = { iss: ISSUER, aud: "hackdesk", sub: claims.sub, iat, exp: iat + 60, nonce: code };
    return c.json({
      token_type: "Bearer",
      access_token: "access",
      refresh_token: "provider-secret",
      id_token: `${part({ alg: "RS256" })}.${part(id)}.c2ln`,
    });
  });
  app.get("/userinfo", (c) => c.json({ email_verified: true, ...claims }));
  standIn("sso.test", app);
  useSettings({
    OIDC_PROVIDERS: "public",
    OIDC_PUBLIC_ISSUER: ISSUER,
    OIDC_PUBLIC_CLIENT_ID: "hackdesk",
    OIDC_PUBLIC_ROLES: "staff=organizer",
  });
}

const auth = (event, step, body) => at(event).request("POST", `/auth/public/${step}`, body);

async function begin(event, body = { callbackURL: CALLBACK, redirectTo: "/apply" }) {
  const { searchParams } = new URL((await message(auth(event, "login", body))).url);
  expect(searchParams.get("redirect_uri")).toBe(CALLBACK);
  return { code: searchParams.get("nonce"), state: searchParams.get("state") };
}

it("logs in, refreshes and logs out", async () => {
  const event = await ht6Event();
  provider({ sub: "nova", email: "Nova@Example.com", given_name: "Nova", family_name: "Example" });
  const flow = await begin(event);
  expect(JSON.parse(flow.state)).toMatchObject({ callbackURL: CALLBACK, redirectTo: "/apply" });
  const altered = JSON.stringify({ ...JSON.parse(flow.state), redirectTo: "https://other.test/" });
  const first = await message(auth(event, "callback", { ...flow, state: altered }));
  expect(first).toEqual({
    token: expect.any(String),
    refreshToken: expect.any(String),
    redirectTo: "/apply",
  });
  expect(first.refreshToken).not.toBe("provider-secret");
  expect(await message(at(event, first).get("profile"))).toMatchObject({
    email: "nova@example.com",
    fullName: "Nova Example",
    roles: { hacker: true, organizer: false },
  });

  const second = await message(auth(event, "refresh", { refreshToken: first.refreshToken }));
  expect(await statusCode(at(event, second).get("profile"))).toBe(200);
  expect(
    (await message(auth(event, "logout", { refreshToken: second.refreshToken }))).logoutRedirectUrl,
  ).toContain(`${ISSUER}/logout`);
  expect(await statusCode(at(event, second).get("profile"))).toBe(401);
  expect(await statusCode(auth(event, "refresh", { refreshToken: second.refreshToken }))).toBe(400);
});

it("gives roles by the provider's groups", async () => {
  const event = await ht6Event({ current: true });
  provider({ sub: "olu", email: uniqueEmail(), groups: ["staff"] });
  const staff = at(event, await message(auth(event, "callback", await begin(event, {}))));
  expect((await message(staff.get("profile"))).roles).toMatchObject({
    volunteer: true,
    organizer: true,
    admin: false,
  });
  expect(await message(staff.get("getRanks"))).toEqual([]);
});

it("refuses a bad code, a state that is made up or used, and a foreign address", async () => {
  const event = await ht6Event();
  provider({ sub: "kai", email: uniqueEmail() });
  const flow = await begin(event);
  await message(auth(event, "callback", flow));
  for (const body of [
    flow,
    { ...flow, state: "{" },
    { ...flow, state: JSON.stringify({ callbackURL: CALLBACK }) },
    { ...(await begin(event)), code: "wrong" },
  ]) {
    expect(await refusal(auth(event, "callback", body))).toBe("403 Invalid code.");
  }
  for (const field of ["callbackURL", "redirectTo"])
    expect(await statusCode(auth(event, "login", { [field]: "https://elsewhere.test/" }))).toBe(
      400,
    );
  expect(await statusCode(at(event).request("POST", "/auth/nobody/login"))).toBe(404);
});

it("logs nobody out by a token that it did not sign", async () => {
  const event = await ht6Event();
  const nova = await newcomer(event);
  const unsigned = `e30.${Buffer.from(JSON.stringify({ sub: nova.id })).toString("base64url")}.`;
  for (const refreshToken of [undefined, unsigned])
    expect(await statusCode(auth(event, "logout", { refreshToken }))).toBe(400);
  expect(await statusCode(nova.api.get("profile"))).toBe(200);
});
