import { expect, it } from "vitest";
import { applicant, NOBODY, person, theAdmin, uniqueEmail } from "../../support/fixtures.ts";
import { ok, stranger } from "../../support/http.ts";
import { linkTokenFor, mailTo } from "../../support/jobs.ts";
import { APPLICATION, DENIED, data, faulty, PROFILE, said, site } from "./support.ts";

const password = "a long password";

it("follows the dashboard from sign-up to logout, by cookie", async () => {
  const { api } = await site();
  const email = uniqueEmail();
  const body = { ...PROFILE, email: email.toUpperCase(), password, accountType: "Staff" };
  expect(await faulty(stranger.post(`${api}/account`, { ...body, age: 101 }))).toEqual(["age"]);
  const short = { ...body, password: "short" };
  expect(await faulty(stranger.post(`${api}/account`, short))).toEqual(["password"]);
  const account = await data(stranger.post(`${api}/account/`, body));
  const { id } = account;
  expect(account).toEqual({
    ...PROFILE,
    id,
    _id: id,
    email,
    confirmed: false,
    accountType: "Hacker",
  });
  expect(await said(stranger.post(`${api}/account`, body))).toBe("422 Account already exists");

  const failed = await stranger.post(`${api}/auth/login`, { email, password: "wrong" });
  expect([failed.status, failed.body]).toEqual([
    401,
    { message: "Invalid Authentication", data: {} },
  ]);
  const login = await stranger.post(`${api}/auth/login`, { email, password });
  expect(login.body).toEqual({ message: "Login successful.", data: {} });
  expect(login.headers.get("set-cookie")).toMatch(/^session=.*Max-Age=172800.*HttpOnly/);
  const cookie = login.headers.get("set-cookie").split(";")[0];
  const as = (more) => ({ headers: { cookie, ...more } });
  expect(await data(stranger.get(`${api}/account/self`, as()))).toEqual(account);

  const apply = () =>
    stranger.post(`${api}/hacker`, { accountId: id, application: APPLICATION }, as());
  expect(await said(apply())).toBe("403 Account not verified");
  const confirm = `${api}/auth/confirm/${await linkTokenFor(email, "verify-email")}`;
  expect(await data(stranger.post(confirm, undefined, as()))).toEqual({});
  expect((await stranger.post(confirm, undefined, as())).status).toBe(401);
  expect((await data(apply())).status).toBe("Applied");

  for (const foreign of [{ origin: "https://other.example" }, { "sec-fetch-site": "cross-site" }]) {
    expect((await stranger.get(`${api}/auth/logout`, as(foreign))).status).toBe(403);
  }
  expect((await data(stranger.get(`${api}/account/${id}`, as()))).confirmed).toBe(true);
  expect(await said(stranger.get(`${api}/auth/logout/`, as()))).toBe("200 Logout successful.");
  expect((await stranger.get(`${api}/account/self`, as())).body).toEqual({
    message: "Invalid Authentication",
    data: { route: `${api}/account/self` },
  });
});

it("edits an account, and moves it to another address once that is confirmed", async () => {
  const { api, event, hacker, staff } = await site();
  const imani = await hacker();
  const path = `${api}/account/${imani.id}`;
  const changes = { dietaryRestrictions: ["Halal"] };
  expect(await data(imani.patch(path, { ...changes, confirmed: false }))).toEqual(changes);
  const { registration } = await ok(imani.get(`${event.url}/me`));
  expect(registration.answers).toMatchObject(changes);
  expect(await said(imani.patch(path, { email: staff.email }))).toBe("409 Email already in use");
  const email = uniqueEmail();
  await ok(imani.patch(path, { email }));
  expect((await data(staff.get(path))).email).toBe(imani.email);
  await ok(imani.post(`${api}/auth/confirm/${await linkTokenFor(email, "change-email")}`));
  expect(await data(staff.get(path))).toMatchObject({ ...changes, email, confirmed: true });
  expect(await said(staff.patch(path, { age: 30 }))).toBe(DENIED);
  await ok((await theAdmin()).patch(path, { age: 30 }));
  expect((await data(imani.get(path))).age).toBe(30);
});

it("changes address, profile and application together or not at all", async () => {
  const { api, event, hacker, staff } = await site();
  const form = await ok(staff.get(`${event.url}/forms/hackerapi`));
  form.questions.find(({ key }) => key === "age").save = { max: 30 };
  await ok(staff.put(`${event.url}/forms/hackerapi`, form));
  const [imani, email] = [await hacker(), uniqueEmail()];
  const path = `${api}/account/${imani.id}`;
  const before = await data(imani.get(path));
  expect(await faulty(imani.patch(path, { email, firstName: "Ima", age: 40 }))).toEqual(["age"]);
  expect([await data(imani.get(path)), await mailTo(email)]).toEqual([before, []]);
  expect((await imani.patch(path, { email, firstName: "Ima" })).usage.trips).toBe(3);
});

it("takes a blank phone number, and keeps the spelling of one that is sent back", async () => {
  const { api } = await site();
  const who = await person({ profile: { phone: "+1 514 555 0101" } });
  const path = `${api}/account/${who.id}`;
  const phone = async () => (await ok(who.get("/api/v1/me"))).profile.phone;
  await ok(who.patch(path, { phoneNumber: (await data(who.get(path))).phoneNumber }));
  expect(await phone()).toBe("+1 514 555 0101");
  await ok(who.patch(path, { phoneNumber: "" }));
  expect(await phone()).toBeUndefined();
});

it("shows staff only the event's people, and others nobody", async () => {
  const { api, event, staff } = await site();
  const [ada, outsider] = [await applicant(event), await person()];
  expect(await data(staff.get(`${api}/account/${ada.id}`))).toMatchObject({ firstName: "Ada" });
  expect(await said(staff.get(`${api}/account/${outsider.id}`))).toBe("404 Account not found");
  expect(await faulty(staff.get(`${api}/account/12`))).toEqual(["id"]);
  for (const id of [ada.id, NOBODY])
    expect(await said(outsider.get(`${api}/account/${id}`))).toBe(DENIED);
});

it("gives an invitation's type to the invited address, once", async () => {
  const { api, staff } = await site();
  const email = uniqueEmail();
  const invite = (accountType) => staff.post(`${api}/account/invite`, { email, accountType });
  expect(await said(invite("Staff"))).toBe(DENIED);
  expect(await data(invite("SponsorT3"))).toEqual({});
  const headers = { token: await linkTokenFor(email, "invitation") };
  const signUp = (email) =>
    stranger.post(`${api}/account`, { ...PROFILE, email, password }, { headers });
  expect((await signUp(uniqueEmail())).status).toBe(403);
  const account = await data(signUp(email));
  expect(account).toMatchObject({ accountType: "SponsorT3", confirmed: true });
  expect((await signUp(uniqueEmail())).status).toBe(401);
  const { roles } = await data(staff.get(`${api}/auth/rolebindings/${account.id}`));
  expect(roles.map(({ name }) => name)).toEqual(["account", "Hacker", "SponsorT3"]);
});

it("keeps a sponsor's record, whose tier they cannot choose", async () => {
  const { api, event, staff } = await site();
  const [sam, lee] = [
    await person({ role: "sponsor", event }),
    await person({ role: "sponsor", event }),
  ];
  const fields = {
    company: "Example Co",
    contractURL: "https://example.com/c",
    nominees: [NOBODY],
  };
  const create = (who, { id }) => who.post(`${api}/sponsor`, { ...fields, accountId: id, tier: 5 });
  expect(await said(sam.get(`${api}/sponsor/self`))).toBe("404 Sponsor not found");
  expect(await said(create(sam, lee))).toBe(DENIED);
  expect(await said(create(staff, staff))).toBe("409 Wrong account type");
  const made = await data(create(sam, sam));
  expect(made).toEqual({ ...fields, id: made.id, accountId: sam.id, tier: 1 });
  expect((await create(sam, sam)).status).toBe(409);
  expect((await data(create(staff, lee))).tier).toBe(5);

  const path = `${api}/sponsor/${made.id}`;
  const edited = { ...made, company: "Sample Co" };
  expect(await data(sam.patch(path, { company: "Sample Co", tier: 4 }))).toEqual(edited);
  expect(await faulty(staff.patch(path, { contractURL: "no" }))).toEqual(["contractURL"]);
  expect(await data(staff.get(path))).toEqual(edited);
  expect(await data(sam.get(`${api}/sponsor/self`))).toEqual(edited);
  expect([await said(lee.get(path)), await said(lee.patch(path, {}))]).toEqual([DENIED, DENIED]);
  expect(await said(staff.get(`${api}/hacker/${made.id}`))).toBe("404 Hacker not found");
});
