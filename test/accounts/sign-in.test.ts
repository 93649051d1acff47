import { describe, expect, it } from "vitest";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { AUTH, holding, logIn, member, PASSWORD, signUp, standing } from "./helpers.ts";

describe("signing up", () => {
  it("signs the person in, under the one spelling of their address", async () => {
    const profile = { firstName: "Ada", city: null };
    const reply = await signUp({ email: " Ada@Example.COM ", username: "Ada_L", profile });
    expect(reply.status).toBe(201);
    expect(reply.usage.trips).toBe(2);
    const me = await ok(holding(reply.body).get("/api/v1/me"));
    expect(me).toMatchObject({
      email: "ada@example.com",
      emailVerifiedAt: null,
      username: "Ada_L",
    });
    expect(me.profile).toEqual({ firstName: "Ada" });
    expect(me.roles).toEqual([{ role: "hacker", eventId: null }]);
    expect(await outcome(logIn("ADA@example.com"))).toBe("200");
    const stored = env.DB.prepare("select password_hash as hash from accounts where id = ?");
    expect(await stored.bind(me.id).first("hash")).toMatch(/^scrypt\$16384\$8\$5\$/);
  });

  it("makes one account of parallel sign-ups", async () => {
    const email = uniqueEmail();
    const replies = [1, 2, 3].map(() => signUp({ email }));
    expect(await tally(replies)).toEqual({ 201: 1, "409 email_taken": 2 });
    expect(await mailTo(email)).toHaveLength(1);
  });

  it("leaves an account that has an owner alone", async () => {
    const { email } = await member();
    expect(await outcome(signUp({ email, password: "another password" }))).toBe("409 email_taken");
    expect(await outcome(logIn(email, "another password"))).toBe("401 invalid_credentials");
    expect(await mailTo(email)).toEqual([]);
  });

  it("attaches nothing to a record with no sign-in, and mails a link to claim it", async () => {
    const { id, email } = await person({ emailVerifiedAt: null });
    expect(await outcome(signUp({ email, username: "claimer" }))).toBe("409 email_taken");
    expect(await outcome(logIn(email))).toBe("401 invalid_credentials");
    const token = await linkTokenFor(email, "reset-password");
    const claimed = await ok(
      stranger.post(`${AUTH}/reset-password`, { token, password: PASSWORD }),
    );
    expect(claimed.account).toMatchObject({ id, username: null, hasPassword: true });
  });

  it.each([7, 257])("refuses a password of %i characters", async (length) => {
    const { body } = await signUp({ password: "x".repeat(length) });
    expect(body.errors).toMatchObject([{ field: "password" }]);
  });

  it("refuses a username that differs from another only in case", async () => {
    await person({ username: "Grace" });
    expect(await outcome(signUp({ username: "gRACE" }))).toBe("409 username_taken");
  });
});

describe("logging in", () => {
  it("takes a username, and scans no table", async () => {
    const { id } = await member({ username: "Linus" });
    for (let count = 0; count < 30; count++) await person({ username: `other${count}` });
    const reply = await stranger.post(`${AUTH}/login`, { username: "linus", password: PASSWORD });
    expect(reply.body.account.id).toBe(id);
    expect(reply.usage.trips).toBe(2);
    expect(reply.usage.read).toBeLessThan(30);
  });

  it("answers alike for a wrong password, no password and no account", async () => {
    const addresses = [(await member()).email, (await person()).email, uniqueEmail()];
    const seen = [];
    for (const email of addresses) {
      const { status, body, usage } = await logIn(email, "not the password");
      seen.push({ status, code: body.code, detail: body.detail, trips: usage.trips });
    }
    expect(seen[0]).toMatchObject({ status: 401, code: "invalid_credentials" });
    expect(seen).toEqual([seen[0], seen[0], seen[0]]);
  });
});

describe("your account", () => {
  it("merges the profile, and removes what is null", async () => {
    const me = await person({ profile: { firstName: "Ada", city: "Leeds" } });
    const changes = { username: "ada2", profile: { city: null, age: 20 } };
    const changed = await ok(me.patch("/api/v1/me", changes));
    expect(changed.profile).toEqual({ firstName: "Ada", age: 20 });
    expect(changed.username).toBe("ada2");
    expect(await outcome(me.patch("/api/v1/me", { email: "a@b.co" }))).toBe("400 invalid_input");
  });

  it("is closed to a stranger", async () => {
    expect(await standing(stranger)).toBe("401 unauthenticated");
  });
});
