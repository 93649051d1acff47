import { decodeJwt, exportJWK, generateKeyPair, SignJWT } from "jose";
import { expect, it } from "vitest";
import { DAY } from "../../../src/platform/time.ts";
import { advanceClock } from "../../support/clock.ts";
import { newEvent, person, uniqueEmail } from "../../support/fixtures.ts";
import { client, ok, stranger, tally } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";
import { useSettings } from "../../support/settings.ts";
import { standIn } from "../../support/stand-ins.ts";
import { ADULT, GUARDIAN, OK, refused, seen, site, verifyLinks } from "./support.ts";

const MISSING = "Missing required parameter in the JSON body or the post body or the query string";

it("signs staff in with Google for a day, and nobody else", async () => {
  await site({ current: true });
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const keys = [await exportJWK(publicKey)];
  standIn("www.googleapis.com", { fetch: () => Response.json({ keys }) });
  // The isolate remembers Google's keys by their address, and outlives a test file.
  const GOOGLE_KEYS_URL = "https://www.googleapis.com/keys-of-this-test";
  useSettings({ GOOGLE_CLIENT_ID: "web", GOOGLE_STAFF_DOMAIN: "staff.example", GOOGLE_KEYS_URL });
  const email = "kim@staff.example";
  const logIn = async (claims) => {
    const token = await new SignJWT({
      sub: "1",
      email,
      email_verified: true,
      aud: "web",
      ...claims,
    })
      .setProtectedHeader({ alg: "RS256" })
      .setIssuer("accounts.google.com")
      .setExpirationTime("1h")
      .sign(privateKey);
    return stranger.post("/oauth/v1/login", { token });
  };
  const denied = [401, { message: "Could not authenticate" }];
  for (const claims of [{}, { hd: "other.example" }, { hd: "staff.example", aud: "another" }]) {
    expect(await seen(logIn(claims))).toEqual(denied);
  }
  expect(await seen(stranger.post("/oauth/v1/login", { token: "x" }))).toEqual(denied);
  expect(await seen(stranger.post("/oauth/v1/login", {}))).toEqual(refused({ token: MISSING }));

  const { jwt } = await ok(logIn({ hd: "staff.example" }));
  expect(decodeJwt(jwt)).toMatchObject({ email, is_lah: true, expiration: expect.any(Number) });
  expect(await seen(client(jwt).get("/registration/v1/list"))).toEqual([200, []]);
  expect((await ok(client(jwt).get("/api/v1/me"))).email).toBe(email);
  advanceClock(DAY + 2000);
  expect((await client(jwt).get("/registration/v1/list")).status).toBe(401);
});

it("judges the caller before the body, and has no switch that turns that off", async () => {
  const { users } = await site();
  useSettings({ LAH_DISABLE_AUTHENTICATION: "true" });
  const call = (headers) =>
    seen(stranger.post(`${users}/search`, undefined, { raw: "{", headers }));
  expect(await call({})).toEqual(
    refused({ authorization: "Missing required parameter in the HTTP headers" }),
  );
  expect(await call({ authorization: "Basic x" })).toEqual(
    refused({ authorization: "String does not match regex for authentication token" }),
  );
  for (const token of ["nonsense", (await person()).token]) {
    const reply = await call({ authorization: `Bearer ${token}` });
    expect(reply).toEqual([401, { description: "Not authenticated" }]);
  }
});

it("keeps an email list, read from JSON, a form or the query string", async () => {
  const { base, staff } = await site();
  const path = `${base}/email_list/v1/subscribe`;
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  expect(await seen(stranger.post(path, { email: "A@EXAMPLE.COM" }))).toEqual(OK);
  expect(await seen(stranger.post(`${path}?email=a@example.com`))).toEqual(OK);
  await ok(stranger.post(path, undefined, { raw: "email=b%40example.com", headers }));
  expect(await seen(stranger.post(path, {}))).toEqual(refused({ email: MISSING }));
  const list = await ok(staff.get(`${base}/email_list/v1/subscriptions`));
  expect(list).toEqual(["a@example.com", "b@example.com"]);
});

it("signs up in two trips and lists the row as it was given", async () => {
  const { signUp, staff, users } = await site();
  const optional = { ethnicity: "Mixed", dietary_restrictions: "vegan, no kiwi" };
  const reply = await signUp({ ...optional, email: "Noor@Example.com", age: "19", other: 1 });
  expect([reply.status, reply.body, reply.usage.trips]).toEqual([...OK, 2]);
  expect(await ok(staff.get(`${users}/list`))).toEqual([
    {
      ...ADULT,
      ...optional,
      user_id: expect.stringMatching(/^\w{8}-\w{4}-4\w{3}-8\w{3}-\w{12}$/),
      email: "noor@example.com",
      age: 19,
      guardian_name: null,
      guardian_email: null,
      guardian_phone_number: null,
      github_username: null,
      linkedin_profile: null,
      signed_waver: false,
      signed_waiver: false,
      signed_in: false,
      acceptance_status: "none",
      email_verified: false,
      timestamp: expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/),
      outdated: false,
    },
  ]);
});

it("names the first bad field in the original's words, and stores nothing", async () => {
  const { signUp, search } = await site();
  for (const [changes, message] of [
    [{ surname: undefined, age: "x" }, { surname: MISSING }],
    [{ surname: null }, { surname: MISSING }],
    [{ school: 4 }, { school: "Argument must be a string" }],
    [{ github_username: "" }, { github_username: "String cannot be empty" }],
    [{ email: "hi a@example.com there" }, { email: "String does not match regex for email" }],
    [{ age: "x" }, { age: "invalid literal for int() with base 10: 'x'" }],
    [{ tshirt_size: "XXL" }, { tshirt_size: "'XXL' is not a valid TShirtSizeEnum" }],
    [{ grade: 1000 }, { grade: "Must be at most 99." }],
    [{ age: 17 }, "Minors must provide guardian information"],
    [
      { age: 17, ...GUARDIAN, guardian_phone_number: null },
      "Minors must provide guardian information",
    ],
  ]) {
    expect(await seen(signUp(changes))).toEqual(refused(message));
  }
  expect(await search("")).toEqual([]);
  expect(await seen(signUp({ age: 17, ...GUARDIAN }))).toEqual(OK);
});

it("stores and mails a repeated address once, even in parallel", async () => {
  const { signUp, search } = await site();
  const email = uniqueEmail();
  expect(await tally([1, 2, 3, 4].map(() => signUp({ email })))).toEqual({ 200: 4 });
  expect(await seen(signUp({ email, surname: "Other" }))).toEqual(OK);
  expect(await search({})).toMatchObject([{ surname: "Sample" }]);
  expect(await mailTo(email)).toHaveLength(1);
});

it("says so where the event lacks the form", async () => {
  const { slug } = await newEvent();
  const body = { ...ADULT, email: uniqueEmail() };
  const reply = await seen(stranger.post(`/e/${slug}/registration/v1/signup`, body));
  expect(reply).toEqual([404, { message: 'This event has no form "los-altos".' }]);
});

it("verifies by a reusable link that proves one registration's address and no more", async () => {
  const { attendee, current, history, users, event } = await site();
  const [noor, other] = [await attendee(), await attendee()];
  const [link] = await verifyLinks(noor.email);
  for (const wrong of [
    `${link}0`,
    link.replace(noor.user_id, other.user_id),
    `${users}/verify/a/b`,
  ]) {
    expect(await seen(stranger.get(wrong))).toEqual([422, { message: "Could not verify" }]);
  }
  const browser = { headers: { accept: "text/html,*/*" } };
  expect(await seen(stranger.get(link, browser))).toEqual(OK);
  useSettings({ LOS_ALTOS_VERIFIED_URL: "https://site.example/thanks" });
  expect(await seen(stranger.get(`${link}/`))).toEqual(OK);
  const { status, headers } = await stranger.get(link, browser);
  expect([status, headers.get("location")]).toEqual([302, "https://site.example/thanks"]);

  expect(await history(noor)).toEqual([{ ...noor, email_verified: true, outdated: false }]);
  expect((await current(other)).email_verified).toBe(false);
  const { items } = await ok(event.organizer.get(`${event.url}/accounts?q=${noor.email}`));
  expect(items).toMatchObject([{ emailVerifiedAt: null }]);
});
