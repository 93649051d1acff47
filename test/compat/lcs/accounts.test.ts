import { Hono } from "hono";
import { decodeJwt } from "jose";
import { beforeAll, describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../../src/platform/time.ts";
import { advanceClock, fromNow } from "../../support/clock.ts";
import { newEvent, person, uniqueEmail } from "../../support/fixtures.ts";
import { client, ORIGIN, ok, outcome, send, stranger } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";
import { useSettings } from "../../support/settings.ts";
import { standIn } from "../../support/stand-ins.ts";
import { lcsEvent, PASSWORD, said } from "./support.ts";

let [lcs] = [];
beforeAll(async () => {
  lcs = await lcsEvent();
});

async function create(fields = {}, at = lcs) {
  const email = fields.email ?? uniqueEmail();
  const { body } = await ok(at.call("/create", null, { email, password: PASSWORD, ...fields }));
  return { email, ...client(body.token) };
}

async function promotion(email, permissions = ["volunteer"], at = lcs) {
  const { body } = await ok(
    at.call("/createmagiclink", at.director, { permissions, emailsTo: [email] }),
  );
  return body[0].link;
}

describe("signing up and in", () => {
  it("gives both generations of credentials, good for three days on every API", async () => {
    const { email } = await create({
      email: "Mixed.Case@Example.com",
      registration_status: "confirmed",
    });
    const login = await ok(
      send("POST", `${lcs.base}/prod/authorize`, {
        body: { email: email.toUpperCase(), password: PASSWORD },
      }),
    );
    const { token } = login.body;
    const auth = { token, email: "mixed.case@example.com", valid_until: expect.any(String) };
    expect(login).toEqual({ statusCode: 200, auth, body: { token, auth } });
    expect(decodeJwt(token).email).toBe(auth.email);
    expect(Math.round((decodeJwt(token).exp * 1000 - Date.now()) / HOUR)).toBe(72);
    expect(await outcome(client(token).get("/api/v1/me"))).toBe("200");

    const reply = await lcs.call("/dev/validate", { token }, { email, aut_email: "stray" });
    expect(reply.usage.trips).toBe(1);
    const blanks = `first_name last_name github major short_answer shirt_size dietary_restrictions
      special_needs date_of_birth school grad_year gender level_of_study slack_id`.split(/\s+/);
    expect(reply.body.body).toEqual({
      ...Object.fromEntries(blanks.map((name) => [name, ""])),
      email: auth.email,
      role: {
        hacker: true,
        volunteer: false,
        judge: false,
        sponsor: false,
        mentor: false,
        organizer: false,
        director: false,
      },
      votes: 0,
      hackathon_count: 0,
      registration_status: "unregistered",
      mlh: false,
      qrcode: [],
      day_of: { checkIn: false },
    });
    expect(await lcs.user({ email })).toMatchObject({ email: auth.email });
    advanceClock(3 * DAY + HOUR);
    expect(await said(lcs.call("/validate", { token }))).toBe("403 Invalid token");
  });

  it("keeps the client's words, and files the answers under the common keys", async () => {
    const fields = {
      first_name: "Noor",
      shirt_size: "Unisex XXL",
      dietary_restrictions: "vegan,No onions",
      grad_year: "2028",
      date_of_birth: "some time ago",
      slack_id: "U0123",
    };
    const who = await create(fields);
    expect(await lcs.own(who)).toMatchObject(fields);
    expect((await ok(who.get(`${lcs.url}/me`))).registration.answers).toEqual({
      firstName: "Noor",
      shirtSize: "2XL",
      dietaryRestrictions: ["Vegan", "No onions"],
      graduationYear: 2028,
      slackId: "U0123",
    });
    await ok(who.put(`${lcs.url}/me/registration`, { answers: { shirtSize: "S" } }));
    expect((await lcs.own(who)).shirt_size).toBe("S");
  });

  it("answers each documented error", async () => {
    const { email, token } = await person();
    const wrong = "403 invalid email,hash combo";
    for (const [path, body, answer] of [
      ["/authorize", { email }, "400 Invalid Request"],
      ["/authorize", { email, password: "not the one" }, wrong],
      ["/authorize", { email: uniqueEmail(), password: "not the one" }, wrong],
      ["/create", { password: PASSWORD }, "400 No email provided!"],
      ["/create", { email }, "400 No password provided"],
      ["/create", { email: "nope", password: PASSWORD }, "400 email:"],
      ["/create", { email: uniqueEmail(), password: "short" }, "400 password:"],
      ["/create", { email: email.toUpperCase(), password: PASSWORD }, "400 Duplicate user!"],
      ["/validate", { email }, "400 Data not submitted"],
      ["/validate", { email, token: "junk" }, "403 Invalid token"],
      ["/validate", { email: uniqueEmail(), token }, "403 Email not found"],
      ["/consume", {}, "400 No magic link provided"],
      ["/consume", { link: "junk", token }, "400 Invalid magiclink"],
      ["/createmagiclink", { token: "junk" }, "400 Please input a proper auth token"],
      [
        "/createmagiclink",
        { token, permissions: ["judge"], emailsTo: [email] },
        "400 Invalid permissions",
      ],
      ["/createmagiclink", { token: lcs.director.token }, "400 You forgot some params try a again"],
    ]) {
      expect(await said(lcs.call(path, null, body))).toContain(answer);
    }
    expect(await said(send("POST", `${lcs.base}/validate`, { raw: "{" }))).toContain(
      "400 Error in JSON",
    );
  });

  it("stays closed to a false link, and opens to a true one", async () => {
    const closed = await lcsEvent({ applicationsCloseAt: fromNow(-HOUR) });
    const email = uniqueEmail();
    const attempt = (link) =>
      said(closed.call("/create", null, { email, password: PASSWORD, link }));
    expect(await attempt()).toBe("403 Registration Closed!");
    expect(await attempt("false")).toBe("400 Invalid magiclink");
    const who = await create(
      { email, first_name: "Ola", link: await promotion(email, ["judge"], closed) },
      closed,
    );
    expect(await closed.own(who)).toMatchObject({ first_name: "Ola", role: { judge: true } });
  });

  it("takes no application where the event lacks the form", async () => {
    const { slug } = await newEvent();
    const body = { email: uniqueEmail(), password: PASSWORD };
    expect(await said(send("POST", `/e/${slug}/create`, { body }))).toBe(
      '400 This event does not use the "lcs" form.',
    );
  });
});

describe("magic links", () => {
  it("resets a password once, ends old tokens, and reveals no address", async () => {
    const who = await create();
    const ask = (email) =>
      said(
        lcs.call("/createmagiclink", null, {
          email,
          forgot: true,
          link_base: "https://other.example/{}",
        }),
      );
    expect(await ask(who.email)).toBe("200 Forgot password link has been emailed to you");
    expect(await ask(uniqueEmail())).toBe("200 Forgot password link has been emailed to you");
    const text = (await mailTo(who.email)).map((mail) => mail.text).join();
    expect(text).not.toContain("other.example");
    const [link] = /forgot-\w{32}/.exec(text);
    const consume = () =>
      said(lcs.call("/consume", null, { link, password: "another password", forgot: true }));
    expect(await consume()).toBe("200 Successfully updated your password");
    expect(await consume()).toBe("400 Invalid magiclink");
    expect(await said(lcs.call("/validate", who))).toBe("403 Invalid token");
    await ok(lcs.call("/authorize", null, { email: who.email, password: "another password" }));
  });

  it("promotes the invited account at once, and proves nothing about its address", async () => {
    const who = await person({ emailVerifiedAt: null });
    const permissions = ["director", "judge"];
    const request = {
      email: lcs.director.email,
      permissions,
      numLinks: 2,
      emailsTo: [who.email, uniqueEmail(), uniqueEmail()],
    };
    const { body } = await ok(lcs.call("/createmagiclink", lcs.director, request));
    const [{ link }] = body;
    expect(body).toHaveLength(2);
    expect(body[0]).toEqual({
      permissions,
      email: who.email,
      forgot: false,
      link,
      valid_until: expect.any(String),
    });
    expect((await mailTo(who.email))[0].text).toContain(link);

    const again = "400 Failed to update: please login again.";
    expect(await said(lcs.call("/consume", await person(), { link }))).toBe(again);
    expect(await said(lcs.call("/consume", null, { link }))).toBe(again);
    expect(await said(lcs.call("/consume", null, { link, password: PASSWORD }))).toBe(
      "400 Invalid magiclink",
    );
    const accept = (more) =>
      outcome(stranger.post("/api/v1/invitations/accept", { token: link, ...more }));
    expect([await accept({ password: PASSWORD }), await accept()]).toEqual([
      "401 unauthenticated",
      "401 unauthenticated",
    ]);

    expect(await said(lcs.call("/consume", who, { link }))).toBe(
      "200 Successfully updated your role",
    );
    expect(await said(lcs.call("/consume", who, { link }))).toBe("400 Invalid magiclink");
    await ok(who.get(`${lcs.url}/role-bindings`));
    // The address is still unproven, so a role that is bound to it waits.
    const binding = await ok(
      lcs.director.post(`${lcs.url}/role-bindings`, { email: who.email, role: "mentor" }),
    );
    expect(binding.active).toBe(false);
    expect((await lcs.own(who)).role).toMatchObject({ director: true, judge: true, mentor: false });
  });

  it("logs in and consumes when the address has an account", async () => {
    const { email } = await create();
    const link = await promotion(email);
    expect(await said(lcs.call("/create", null, { email, link, password: "not the one" }))).toBe(
      "403 invalid email,hash combo",
    );
    expect((await lcs.own(await create({ email, link }))).role.volunteer).toBe(true);
  });

  it("leaves an account that was made with a shown token unproven", async () => {
    const email = uniqueEmail();
    const { items } = await ok(
      lcs.director.post(`${lcs.url}/invitation-tokens`, { emails: [email], roles: ["judge"] }),
    );
    const { tokens } = await ok(
      stranger.post("/api/v1/invitations/accept", { token: items[0].token, password: PASSWORD }),
    );
    expect((await lcs.own({ token: tokens.accessToken })).role.judge).toBe(true);
    expect(
      (await ok(lcs.director.post(`${lcs.url}/role-bindings`, { email, role: "mentor" }))).active,
    ).toBe(false);
  });

  it("expires, gives no more than its maker has, and opens only trusted pages", async () => {
    const who = await person();
    const make = (maker, more) =>
      lcs.call("/createmagiclink", maker, {
        permissions: ["director"],
        emailsTo: [who.email],
        ...more,
      });
    expect(await said(make(lcs.organizer))).toBe("400 Invalid permissions");
    expect(await said(make(lcs.director, { link_base: "https://other.example/{}" }))).toContain(
      "400 link_base",
    );
    useSettings({ LCS_LINK_BASE: `${ORIGIN}/magic/{}` });
    const [{ link }] = (await ok(make(lcs.director))).body;
    expect((await mailTo(who.email))[0].text).toContain(`${ORIGIN}/magic/${link}`);
    advanceClock(3 * HOUR + 1000);
    expect(await said(lcs.call("/consume", who, { link }))).toBe("400 Invalid magiclink");
  });
});

describe("the MyMLH callback", () => {
  function myMlh(email) {
    useSettings({ MYMLH_CLIENT_ID: "id", MYMLH_CLIENT_SECRET: "secret" });
    const profile = {
      id: email,
      email,
      first_name: "Kim",
      education: [{ current: true, school_name: "Sample College" }],
    };
    standIn(
      "api.mlh.com",
      new Hono().get("*", (c) => c.json(profile)),
    );
    return standIn(
      "my.mlh.io",
      new Hono().post("*", async (c) =>
        (await c.req.parseBody()).code === "good"
          ? c.json({ access_token: "t", token_type: "bearer" })
          : c.json({ error: "invalid_grant" }, 400),
      ),
    );
  }
  const back = (query) => stranger.get(`${lcs.base}/mlhcallback?${query}`);

  it("makes a user and sends the login to the site", async () => {
    const email = uniqueEmail();
    const calls = myMlh(email);
    const { status, headers } = await back("redir=/in&code=good");
    expect(status).toBe(301);
    expect(decodeURIComponent(calls[0].text)).toContain(
      `${ORIGIN}${lcs.base}/mlhcallback?redir=/in`,
    );
    const target = new URL(headers.get("location"));
    expect(target.origin + target.pathname).toBe(`${ORIGIN}/in`);
    expect(headers.get("set-cookie")).toMatch(/^authdata=/);
    const { auth } = JSON.parse(target.searchParams.get("authdata"));
    expect(await lcs.own(auth)).toMatchObject({
      email,
      mlh: true,
      first_name: "Kim",
      school: "Sample College",
    });
  });

  it("opens no existing account, and follows no foreign redir", async () => {
    const calls = myMlh((await person()).email);
    expect((await back("code=good&redir=https://other.example/?")).status).toBe(400);
    expect(calls).toEqual([]);
    expect((await back("code=bad")).status).toBe(400);
    expect((await back("access_token=t")).status).toBe(400);
    expect((await back("code=good")).headers.get("location")).toMatch(`${ORIGIN}/?error=`);
  });
});
