import { expect, it } from "vitest";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";
import { AUTH, askToMove, member, PASSWORD, sessionByLink, unproven } from "./helpers.ts";

const CHANGE = "/api/v1/me/email-change";
const pendingOf = async (who) => (await ok(who.get(CHANGE))).pending?.email;
const use = (token, step = "confirm") =>
  outcome(stranger.post(`${AUTH}/change-email/${step}`, { token }));

it("cancels the link to a mistyped address when another is asked for, or on request", async () => {
  const who = await member();
  const [typo, meant] = [uniqueEmail(), uniqueEmail()];
  expect(await pendingOf(who)).toBeUndefined();
  const [first, second] = [await askToMove(who, typo), await askToMove(who, meant)];
  expect([await use(first), await pendingOf(who)]).toEqual(["400 invalid_link", meant]);

  await ok((await member()).delete(CHANGE));
  expect(await use(second, "preview")).toBe("200");
  await ok(who.delete(CHANGE));
  expect([await use(second), await pendingOf(who)]).toEqual(["400 invalid_link", undefined]);
});

it("shows no change as pending once a new password has ended its link", async () => {
  const who = await member();
  const token = await askToMove(who, uniqueEmail());
  await ok(
    who.post(`${AUTH}/change-password`, { currentPassword: PASSWORD, password: "another one" }),
  );
  expect([await use(token, "preview"), await pendingOf(who)]).toEqual([
    "400 invalid_link",
    undefined,
  ]);
});

it("says whose address a link confirms and what its reader needs, and changes nothing", async () => {
  const [who, passwordless] = [await unproven(), await person({ emailVerifiedAt: null })];
  const tokenOf = async (holder) => {
    await ok(holder.post(`${AUTH}/verify-email/resend`));
    return linkTokenFor(holder.email, "verify-email");
  };
  const preview = (by, token) => ok(by.post(`${AUTH}/verify-email/preview`, { token }));
  const token = await tokenOf(who);
  const shown = { email: who.email, signedIn: false, hasPassword: true, confirmed: false };
  expect(await preview(passwordless, token)).toEqual(shown);
  expect(await preview(who, token)).toEqual({ ...shown, signedIn: true });
  expect((await preview(stranger, await tokenOf(passwordless))).hasPassword).toBe(false);
  await sessionByLink(who.email);
  expect((await preview(stranger, token)).confirmed).toBe(true);
});
