import { expect, it, vi } from "vitest";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { HOUR, MINUTE } from "../../src/platform/time.ts";
import { from, setCount } from "../budgets/support.ts";
import { advanceClock } from "../support/clock.ts";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { AUTH, logIn, mailed, member, PASSWORD, signUp } from "./helpers.ts";

const times = (count, act) => Array.from({ length: count }, act);

it("allows ten parallel guesses, under either name, and locks out only their IP", async () => {
  const { email } = await member({ username: "target" });
  advanceClock(0);
  const guesses = times(14, () => logIn(email, "a wrong guess", from("192.0.2.1")));
  expect(await tally(guesses)).toEqual({ "401 invalid_credentials": 10, "429 throttled": 4 });
  const byName = { username: "target", password: PASSWORD };
  advanceClock(MINUTE);
  const refused = await stranger.post(`${AUTH}/login`, byName, from("192.0.2.1"));
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "840"]);
  expect(await outcome(logIn(email, PASSWORD, from("192.0.2.2")))).toBe("200");
  advanceClock(15 * MINUTE);
  expect(await outcome(logIn(email, PASSWORD, from("192.0.2.1")))).toBe("200");
});

it("limits guesses from many IPs, for unknown addresses too, until a reset", async () => {
  const addresses = [(await member()).email, uniqueEmail()];
  for (const email of addresses) await logIn(email, "a wrong guess", from("192.0.2.3"));
  await setCount(LIMITS.guessesAtAccount, 30);
  for (const email of addresses) {
    expect(await outcome(logIn(email, PASSWORD, from("192.0.2.4")))).toBe("429 throttled");
  }
  const token = await mailed("reset-password", addresses[0]);
  await ok(stranger.post(`${AUTH}/reset-password`, { token, password: PASSWORD }));
  expect(await outcome(logIn(addresses[0], PASSWORD, from("192.0.2.4")))).toBe("200");
});

it("leaves room for a thousand people at one IP, and counts no good login as a guess", async () => {
  const venue = from("192.0.2.5");
  const { email } = (await ok(signUp({}, venue))).account;
  await setCount(LIMITS.signUpsFromIp, 1000);
  expect(await outcome(signUp({}, venue))).toBe("201");
  await setCount(LIMITS.signUpsFromIp, 5000);
  expect(await outcome(signUp({}, venue))).toBe("429 throttled");

  await logIn(email, "a wrong guess", venue);
  await setCount(LIMITS.guessesFromIp, 4999);
  expect(await outcome(logIn(email, PASSWORD, venue))).toBe("200");
  expect(await outcome(logIn(email, "a wrong guess", venue))).toBe("401 invalid_credentials");
  expect(await outcome(logIn(email, PASSWORD, venue))).toBe("429 throttled");
});

it("sends an address five mails an hour, and answers alike for an unknown one", async () => {
  const { email } = await person();
  const ask = (address) => stranger.post(`${AUTH}/forgot-password`, { email: address });
  for (const address of [email, uniqueEmail()]) {
    expect(await tally(times(8, () => ask(address)))).toEqual({ 204: 5, "429 throttled": 3 });
  }
  expect(await mailTo(email)).toHaveLength(5);
  advanceClock(HOUR);
  expect(await outcome(ask(email))).toBe("204");
});

it("lets an account have ten mails an hour sent, whatever their addresses", async () => {
  const asker = await person();
  const asks = times(12, () => asker.post(`${AUTH}/change-email`, { email: uniqueEmail() }));
  expect(await tally(asks)).toEqual({ 204: 10, "429 throttled": 2 });
});

it("takes no right password for a guess, when many come at once", async () => {
  const { email } = await member();
  const logins = times(12, () => logIn(email, PASSWORD, from("192.0.2.6")));
  expect(await tally(logins)).toEqual({ 200: 12 });
});

it("gives no verdict on a right password once guesses beside it have used the limit up", async () => {
  const { email } = await member();
  await logIn(email, "a wrong guess", from("192.0.2.7"));
  const batch = env.DB.batch.bind(env.DB);
  const spy = vi.spyOn(env.DB, "batch").mockImplementationOnce(async (statements) => {
    const replies = await batch(statements);
    await setCount(LIMITS.guessesAtAccountFromIp, 10);
    return replies;
  });
  expect(await outcome(logIn(email, PASSWORD, from("192.0.2.7")))).toBe("429 throttled");
  spy.mockRestore();
});

it("says in Retry-After how much of the window is left", async () => {
  const email = uniqueEmail();
  const ask = () => stranger.post(`${AUTH}/forgot-password`, { email });
  advanceClock(0);
  expect(await tally(times(5, ask))).toEqual({ 204: 5 });
  advanceClock(50 * MINUTE);
  expect((await ask()).headers.get("retry-after")).toBe("600");
});
