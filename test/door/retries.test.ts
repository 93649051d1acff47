import { expect, it } from "vitest";
import { ACCEPTED, applicant } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { openDesk } from "./desk.ts";

it("replays a nonce even where repeats are refused", async () => {
  const { confirmed, checkIn } = await openDesk();
  const hacker = await confirmed();
  const first = await ok(checkIn(hacker, { nonce: "a", refuseRepeat: true }));
  expect(await ok(checkIn(hacker, { nonce: "a", refuseRepeat: true }))).toEqual(first);
  expect(await outcome(checkIn(hacker, { nonce: "b", refuseRepeat: true }))).toBe(
    "409 already_checked_in",
  );
});

it("answers no offer with a check-in that is refused for its nonce", async () => {
  const { event, confirmed, checkIn } = await openDesk();
  await ok(checkIn(await confirmed(), { nonce: "a" }));
  const hacker = await applicant(event, ACCEPTED);
  expect(await outcome(checkIn(hacker, { nonce: "a", answersOffer: true }))).toMatch(
    /nonce_reused/,
  );
  expect((await ok(hacker.get(`${event.url}/me`))).registration.status).toBe("accepted");
});
