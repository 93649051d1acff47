import { hashPassword } from "../../src/core/features/accounts/passwords.ts";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { client, ok, outcome, stranger } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";

export const AUTH = "/api/v1/auth";
export const PASSWORD = "correct horse battery";

let hash: string | undefined;

/** Someone whose password is `PASSWORD`. All of them share one hash, which is slow to make. */
export function member(fields = {}) {
  hash ??= hashPassword(PASSWORD);
  return person({ passwordHash: hash, ...fields });
}

/** Someone who has signed up with an address and has not proven it. */
export const unproven = (fields = {}) => member({ emailVerifiedAt: null, ...fields });

export const holding = (tokens) => ({ ...tokens, ...client(tokens.accessToken) });

export const signUp = (fields = {}, options = {}) =>
  stranger.post(`${AUTH}/signup`, { email: uniqueEmail(), password: PASSWORD, ...fields }, options);

export const logIn = (email, password = PASSWORD, options = {}) =>
  stranger.post(`${AUTH}/login`, { email, password }, options);

/** Asks for a `sign-in` or `reset-password` link, and gives its token. */
export async function mailed(purpose, email) {
  const path = purpose === "sign-in" ? "sign-in-link" : "forgot-password";
  await ok(stranger.post(`${AUTH}/${path}`, { email }));
  return linkTokenFor(email, purpose);
}

export async function askToMove(who, email) {
  await ok(who.post(`${AUTH}/change-email`, { email, currentPassword: PASSWORD }));
  return linkTokenFor(email, "change-email");
}

/** A real session, without the cost of a password. */
export async function sessionByLink(email, options = {}) {
  const token = await mailed("sign-in", email);
  return holding(await ok(stranger.post(`${AUTH}/sign-in-link/confirm`, { token }, options)));
}

export const standing = (who) => outcome(who.get("/api/v1/me"));
