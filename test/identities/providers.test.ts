import { beforeAll, describe, expect, it } from "vitest";
import {
  signInByBareCode,
  signInByGoogleIdToken,
} from "../../src/core/features/identities/sign-in.ts";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, person, system, uniqueEmail } from "../support/fixtures.ts";
import { client, ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";
import { env } from "../support/workerd.ts";
import { agreeing, useGitHub, useGoogle, useMyMlh } from "./stand-ins.ts";
import { CALLBACK, linkAt, PROVIDERS, rolesOf, signInAt } from "./support.ts";

const IDENTITIES = "/api/v1/me/identities";

describe("GitHub", () => {
  let serial = 0;
  const user = (email, verified = true) => {
    const others = Array(100).fill({ email: "old@example.com", primary: false, verified: true });
    return agreeing({ id: ++serial, emails: [...others, { email, primary: true, verified }] });
  };

  it("joins by the primary address, on any page, only if it is verified", async () => {
    useGitHub();
    const ada = await person();
    expect(await outcome(signInAt("github", user(ada.email, false)))).toBe("409 email_not_vouched");
    expect((await ok(signInAt("github", user(ada.email)))).account.id).toBe(ada.id);
  });

  it("sees errors in a 200, and passes a rate limit on", async () => {
    useGitHub();
    const badCode = (url) => ({ ...user(uniqueEmail())(url), code: "made-up" });
    expect(await outcome(signInAt("github", badCode))).toBe("401 provider_refused");
    const headers = { "retry-after": "30" };
    standIn("api.github.com", { fetch: () => new Response("", { status: 429, headers }) });
    const limited = await signInAt("github", user(uniqueEmail()));
    expect([limited.status, limited.headers.get("retry-after")]).toEqual([503, "30"]);
    useSettings({ GITHUB_CLIENT_SECRET: "a wrong one" });
    const { body } = await signInAt("github", user(uniqueEmail()));
    expect(body.detail).toContain("incorrect_client_credentials");
  });

  it("links to the person who began it, and unlinking ends its sessions", async () => {
    useGitHub();
    const [ada, bob, visit] = [await person(), await person(), user(uniqueEmail())];
    const flow = await ok(
      ada.post(`${IDENTITIES}/flows`, { provider: "github", callbackUrl: CALLBACK }),
    );
    const answer = visit(flow.url);
    expect(await outcome(bob.post(IDENTITIES, { provider: "github", ...answer }))).toBe(
      "400 invalid_state",
    );
    expect(await outcome(stranger.post(`${PROVIDERS}/github/sessions`, answer))).toBe(
      "400 invalid_state",
    );
    const { id } = await ok(ada.post(IDENTITIES, { provider: "github", ...answer }));
    expect(await outcome(linkAt("github", bob, visit))).toBe("409 identity_taken");

    const tokens = await ok(signInAt("github", visit));
    expect(tokens.account.id).toBe(ada.id);
    expect(await outcome(bob.delete(`${IDENTITIES}/${id}`))).toBe("404 identity_not_found");
    await ok(ada.delete(`${IDENTITIES}/${id}`));
    expect(await ok(ada.get(IDENTITIES))).toEqual({ items: [] });
    expect(await outcome(client(tokens.accessToken).get("/api/v1/me"))).toBe("401 token_revoked");
  });
});

describe("MyMLH", () => {
  beforeAll(useMyMlh);
  const user = (email) =>
    agreeing({
      id: crypto.randomUUID(),
      email,
      first_name: "Ada",
      last_name: null,
      phone_number: "not a number",
      profile: { age: 21 },
      education: [
        { current: false, school_name: "Old School" },
        { current: true, school_name: "Example University", major: "Maths" },
      ],
    });

  it("starts a draft, and stays the last way in until the address is proven", async () => {
    const [event, email] = [await newEvent({ current: true }), uniqueEmail()];
    const reply = await signInAt("mymlh", user(email));
    expect(reply.usage.trips).toBe(4);
    expect(reply.body.account).toMatchObject({ emailVerifiedAt: null, profile: { age: 21 } });
    const ada = client(reply.body.accessToken);
    const { registrations, identities } = await ok(ada.get("/api/v1/me/data"));
    expect(registrations).toMatchObject([{ event: { id: event.id }, submittedAt: null }]);
    const answers = { firstName: "Ada", age: 21, school: "Example University", major: "Maths" };
    expect(registrations[0].answers).toEqual(answers);

    const unlink = () => outcome(ada.delete(`${IDENTITIES}/${identities[0].id}`));
    expect(await unlink()).toBe("409 last_sign_in");
    const token = await linkTokenFor(email, "verify-email");
    await ok(ada.post("/api/v1/auth/verify-email", { token }));
    expect(await unlink()).toBe("204");
  });

  it("vouches for no address, and signs in after applications have closed", async () => {
    await newEvent({ current: true, applicationsCloseAt: "2020-01-01T00:00:00Z" });
    const { email } = await person();
    expect(await outcome(signInAt("mymlh", user(email)))).toBe("409 email_not_vouched");
    expect(await outcome(signInAt("mymlh", user(null)))).toBe("403 provider_gave_no_email");
    expect(await outcome(signInAt("mymlh", user(uniqueEmail())))).toBe("200");
  });

  it("alone takes a code that comes with no state", async () => {
    useGitHub();
    const email = uniqueEmail();
    const { code } = user(email)(`https://my.mlh.io/?redirect_uri=${CALLBACK}`);
    const at = (name) =>
      signInByBareCode(system(), name, { code, callbackUrl: CALLBACK }, { accessMs: MINUTE });
    await expect(at("github")).rejects.toMatchObject({ code: "invalid_state" });
    expect((await at("mymlh")).account.email).toBe(email);
  });
});

describe("Google", () => {
  const post = async (idToken) =>
    stranger.post("/api/v1/auth/google-id-token", { idToken: await idToken });
  const staff = () => ({
    email: `${crypto.randomUUID()}@staff.example.com`,
    hd: "staff.example.com",
  });

  it("gives the staff domain its role, from any of the clients, with keys fetched once", async () => {
    const [event, { sign, keyCalls }] = [await newEvent({ current: true }), await useGoogle()];
    const tokens = await ok(post(sign({ ...staff(), aud: "ios" })));
    expect(await rolesOf(tokens)).toEqual([`organizer@${event.id}`]);
    expect(await rolesOf(await ok(post(sign({ ...staff(), hd: undefined }))))).toEqual([]);
    useSettings({ GOOGLE_ROLE_SCOPE: "deployment" });
    expect(await rolesOf(await ok(signInAt("google", agreeing(staff()))))).toEqual([
      "organizer@null",
    ]);
    expect(keyCalls).toHaveLength(1);

    // Where only staff may sign in, an outsider gets no account.
    const enter = async (claims) =>
      signInByGoogleIdToken(
        system(),
        { idToken: await sign(claims), staffOnly: true },
        { accessMs: MINUTE },
      );
    const outsider = { ...staff(), hd: undefined };
    await expect(enter(outsider)).rejects.toMatchObject({ code: "not_staff_domain" });
    const theirs = env.DB.prepare("select id from accounts where email = ?").bind(outsider.email);
    expect(await theirs.first()).toBeNull();
    expect(await enter(staff())).toHaveProperty("accessToken");
  });

  it("follows a rotation of keys, and refuses what Google did not issue to us", async () => {
    const retired = await useGoogle();
    const { sign } = await useGoogle();
    advanceClock(2 * MINUTE);
    expect(await outcome(post(sign(staff())))).toBe("200");
    const wrong = [{ aud: "other" }, { iss: "https://other.test" }, { exp: 1 }].map(sign);
    for (const token of [...wrong, retired.sign(staff()), "not a token"]) {
      expect(await outcome(post(token))).toBe("401 provider_refused");
    }
    const otherNonce = agreeing({ ...staff(), nonce: "another" });
    expect(await outcome(signInAt("google", otherNonce))).toBe("401 provider_refused");
    const { email } = await person();
    expect(await outcome(post(sign({ email })))).toBe("409 email_not_vouched");
  });
});
