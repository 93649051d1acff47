import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { person, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, send, stranger, tally } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";
import {
  AUTH,
  askToMove,
  holding,
  logIn,
  mailed,
  member,
  PASSWORD,
  sessionByLink,
  standing,
  unproven,
} from "./helpers.ts";

const reset = (token, password = "a new password") =>
  stranger.post(`${AUTH}/reset-password`, { token, password });
const confirmMove = (who, token) => who.post(`${AUTH}/change-email/confirm`, { token });

async function verificationOf(who) {
  await ok(who.post(`${AUTH}/verify-email/resend`));
  return linkTokenFor(who.email, "verify-email");
}

describe("the first proof of an address", () => {
  it("keeps the password and sessions of a prover who is signed in", async () => {
    const owner = await unproven();
    const token = await verificationOf(owner);
    const account = await ok(owner.post(`${AUTH}/verify-email`, { token }));
    expect(account).toMatchObject({ hasPassword: true, emailVerifiedAt: expect.any(String) });
    expect(await standing(owner)).toBe("200");
    expect(await outcome(owner.post(`${AUTH}/verify-email/resend`))).toBe("409 already_verified");
  });

  it("keeps them for a prover who knows the password", async () => {
    const owner = await unproven();
    const token = await verificationOf(owner);
    const verify = (password) => stranger.post(`${AUTH}/verify-email`, { token, password });
    expect(await outcome(verify("a slip of the finger"))).toBe("403 wrong_password");
    expect((await ok(verify(PASSWORD))).hasPassword).toBe(true);
    expect(await standing(owner)).toBe("200");
  });

  const proofs = {
    "a verification link": async (squatter) =>
      stranger.post(`${AUTH}/verify-email`, { token: await verificationOf(squatter) }),
    "a verification link, signed in as somebody else": async (squatter) =>
      (await person()).post(`${AUTH}/verify-email`, { token: await verificationOf(squatter) }),
    "a reset link": async ({ email }) => reset(await mailed("reset-password", email)),
    "a sign-in link": async ({ email }) =>
      stranger.post(`${AUTH}/sign-in-link/confirm`, { token: await mailed("sign-in", email) }),
  };

  it.each(Object.keys(proofs))("through %s shuts a squatter out", async (proof) => {
    const squatter = await unproven();
    const keptForLater = await askToMove(squatter, uniqueEmail());
    await ok(proofs[proof](squatter));
    expect(await standing(squatter)).toBe("401 token_revoked");
    expect(await outcome(logIn(squatter.email))).toBe("401 invalid_credentials");
    expect(await outcome(confirmMove(stranger, keptForLater))).toBe("400 invalid_link");
  });

  it("is the only one that ends anything", async () => {
    const owner = await member();
    expect((await sessionByLink(owner.email)).account.hasPassword).toBe(true);
    expect(await standing(owner)).toBe("200");
  });
});

describe("a forgotten password", () => {
  it.each(["forgot-password", "sign-in-link"])(
    "%s tells nobody who has an account",
    async (path) => {
      const addresses = [
        (await person()).email,
        uniqueEmail(),
        (await person({ bannedAt: 1 })).email,
      ];
      const seen = [];
      for (const email of addresses) {
        const { status, text, usage } = await stranger.post(`${AUTH}/${path}`, { email });
        seen.push([status, text, usage.trips, (await mailTo(email)).length]);
      }
      expect(seen).toEqual([
        [204, "", 1, 1],
        [204, "", 1, 0],
        [204, "", 1, 0],
      ]);
    },
  );

  it("is reset once, which ends the old password, sessions and other links", async () => {
    const owner = await member();
    const older = await mailed("reset-password", owner.email);
    const signInToken = await mailed("sign-in", owner.email);
    const token = await mailed("reset-password", owner.email);
    expect(await outcome(reset(token, "short"))).toBe("400 invalid_input");
    const replies = [reset(token), reset(token)];
    expect(await tally(replies)).toEqual({ 200: 1, "400 invalid_link": 1 });
    const { body } = (await Promise.all(replies)).find(({ status }) => status === 200);
    expect(await standing(holding(body))).toBe("200");
    expect(await standing(owner)).toBe("401 token_revoked");
    expect(await outcome(logIn(owner.email))).toBe("401 invalid_credentials");
    expect(await outcome(logIn(owner.email, "a new password"))).toBe("200");
    expect(await outcome(reset(older))).toBe("400 invalid_link");
    const signIn = stranger.post(`${AUTH}/sign-in-link/confirm`, { token: signInToken });
    expect(await outcome(signIn)).toBe("400 invalid_link");
  });

  it("takes no link that is late, of another purpose, or of an account since banned", async () => {
    const { id, email } = await person();
    expect(await outcome(reset(await mailed("sign-in", email)))).toBe("400 invalid_link");
    const token = await mailed("reset-password", email);
    await ok((await theAdmin()).post(`/api/v1/accounts/${id}/ban`));
    expect(await outcome(reset(token))).toBe("401 account_banned");
    advanceClock(4 * HOUR);
    expect(await outcome(reset(token))).toBe("400 invalid_link");
  });
});

describe("changing a password", () => {
  const change = (who, currentPassword) =>
    who.post(`${AUTH}/change-password`, { currentPassword, password: "a new password" });

  it("needs the current one, and tells the owner", async () => {
    const owner = await member();
    expect((await change(owner)).body.errors).toMatchObject([{ field: "currentPassword" }]);
    expect(await outcome(change(owner, "a wrong guess"))).toBe("403 wrong_password");
    await ok(change(owner, PASSWORD));
    expect(await mailTo(owner.email)).toMatchObject([{ subject: "Your password has changed" }]);
  });

  it("gives one to an account that had none", async () => {
    const owner = await person();
    await ok(change(owner));
    expect(await outcome(logIn(owner.email, "a new password"))).toBe("200");
  });
});

describe("changing an address", () => {
  it("waits for the proof, then cuts the old address off", async () => {
    const owner = await member();
    const email = uniqueEmail();
    const unasked = await owner.post(`${AUTH}/change-email`, { email });
    expect(unasked.body.errors).toMatchObject([{ field: "currentPassword" }]);
    const oldLink = await mailed("reset-password", owner.email);
    const token = await askToMove(owner, email);
    expect((await ok(owner.get("/api/v1/me"))).email).toBe(owner.email);
    expect(await ok(confirmMove(owner, token))).toMatchObject({ email, hasPassword: true });
    expect((await mailTo(owner.email))[0].subject).toBe("Your account has a new address");
    expect(await outcome(reset(oldLink))).toBe("400 invalid_link");
    expect(await outcome(logIn(email))).toBe("200");
  });

  it("does not leave the asker holding an address that someone else proved", async () => {
    const asker = await member();
    const token = await askToMove(asker, uniqueEmail());
    expect((await ok(confirmMove(stranger, token))).hasPassword).toBe(false);
    expect(await standing(asker)).toBe("401 token_revoked");
  });

  it("refuses an address that is taken", async () => {
    const [owner, other] = [await member(), await person()];
    const token = await askToMove(owner, other.email);
    expect(await outcome(confirmMove(owner, token))).toBe("409 email_taken");
  });
});

it("a mail scanner opens every link: nothing changes, and each still works", async () => {
  const owner = await unproven();
  const { email } = owner;
  const newEmail = uniqueEmail();
  await ok((await theAdmin()).post("/api/v1/invitations", { emails: [email], roles: ["judge"] }));
  const uses = [
    [`${AUTH}/verify-email`, await verificationOf(owner)],
    ["/api/v1/invitations/accept", await linkTokenFor(email, "invitation")],
    [`${AUTH}/sign-in-link/confirm`, await mailed("sign-in", email)],
    [`${AUTH}/change-email/confirm`, await askToMove(owner, newEmail)],
  ];
  const other = await person();
  const resetToken = await mailed("reset-password", other.email);

  const mails = (await Promise.all([email, newEmail, other.email].map(mailTo))).flat();
  const urls = mails.flatMap(({ text }) => text.match(/https:\S+/g));
  expect(urls).toHaveLength(5);
  const asQueries = uses.map(([path, token]) => `${path}?token=${token}`);
  for (const url of [...urls, ...asQueries]) {
    for (const method of ["GET", "HEAD"]) expect((await send(method, url)).usage.written).toBe(0);
  }

  for (const [path, token] of uses) expect(await outcome(owner.post(path, { token }))).toBe("200");
  expect(await outcome(reset(resetToken))).toBe("200");
});
