import { expect, it } from "vitest";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { AUTH, holding, logIn, member, PASSWORD, signUp } from "../accounts/helpers.ts";
import { changed, site } from "../compat/hackerapi/support.ts";
import { ht6Event, newcomer } from "../compat/hackthe6ix/support.ts";
import { mine, save } from "../support/applying.ts";
import {
  ACCEPTED,
  applicant,
  COMPLETE_ANSWERS,
  newEvent,
  person,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { jobsSettled, linkTokenFor } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { forgetCounts, from, inTurn, pdf, setCount, upload } from "./support.ts";

it("refuses an applicant a pattern that staff may run", async () => {
  const event = await newEvent();
  const who = await applicant(event, { extras: { blob: "ab".repeat(15_000) } });
  const search = (asker, value) =>
    asker.post(`${event.url}/registrations/search`, {
      filter: { field: "extras.blob", op: "matches", value },
    });
  expect(await outcome(search(who, "(ab){40}c"))).toBe("400 pattern_too_costly");
  expect(await outcome(search(who, "^ab"))).toBe("200");
  expect(await outcome(search(event.organizer, "(ab){40}c"))).toBe("200");
});

it("counts both hashes of a change of password, and no stranger's guess", async () => {
  const who = await member();
  const body = { currentPassword: PASSWORD, password: PASSWORD };
  await ok(logIn(who.email));
  await setCount(LIMITS.passwordUsesByAccount, LIMITS.passwordUsesByAccount.most - 4);
  await inTurn(3, () => logIn(who.email, "a wrong guess", from("192.0.2.9")));
  expect(await inTurn(3, () => who.post(`${AUTH}/change-password`, body))).toEqual([204, 204, 429]);
});

it("stores nothing of an upload past the budget, and gives staff none", async () => {
  const [event, who] = [await newEvent(), await person()];
  const url = `${mine(event)}/files/resume`;
  const { id } = await ok(save(who, event, {}));
  await ok(upload(who, url, pdf("first")));
  await setCount(LIMITS.uploadBytesByAccount, LIMITS.uploadBytesByAccount.most - 150_000);
  expect(await inTurn(3, (n) => upload(who, url, pdf(`${n}`, 100_000)))).toEqual([200, 200, 429]);
  await jobsSettled();
  expect((await env.FILES.list({ prefix: `events/${event.id}/` })).objects).toHaveLength(1);
  await ok(upload(event.organizer, `${event.url}/registrations/${id}/files/resume`, pdf("staff")));
});

it("lets a volunteer check in any number whose arrival counts as their yes", async () => {
  const { api, event } = await site();
  const volunteer = await person({ role: "volunteer", event });
  await ok(save(volunteer, event, { age: 20 }));
  await setCount(LIMITS.versionsByAccount, LIMITS.versionsByAccount.most);
  const { registrationId } = await applicant(event, ACCEPTED);
  const { data } = await ok(volunteer.patch(`${api}/hacker/checkin/${registrationId}`));
  expect(data.status).toBe("Checked-in");
  expect(await outcome(save(volunteer, event, { age: 21 }))).toBe("429 throttled");
});

it("lists a hundred faults at most, and quotes little of each", async () => {
  const junk = Object.fromEntries(Array.from({ length: 80_000 }, (_, n) => [`k${n}`, 1]));
  const [event, who] = [await newEvent(), await person()];
  const { api, hacker } = await site();
  const applied = await hacker();
  const few = Object.fromEntries(Object.entries(junk).slice(0, 20_000));
  const replies = [
    await stranger.post(`${AUTH}/login`, junk),
    await save(who, event, junk),
    await stranger.post(`${AUTH}/login`, { ["k".repeat(900_000)]: 1 }),
    await (await newcomer(await ht6Event())).api.post("updateapp", { application: few }),
    await applied.patch(`${api}/hacker/${applied.hackerId}`, {
      application: changed({ shortAnswer: { skills: Array(20_000).fill({}) } }),
    }),
  ];
  for (const { status, text } of replies) {
    expect([Math.floor(status / 100), text.length < 20_000]).toEqual([4, true]);
  }
  expect(replies[1].body.errors).toHaveLength(100);
  expect(replies[1].body.detail).toMatch(/Only the first 100 of 80000 faults/);
});

// `npm run bench -- venue` sends the whole thousand.
it("leaves room at one IP address for a thousand people who do what this one does", async () => {
  const [event, email, venue] = [await newEvent(), uniqueEmail(), from("192.0.2.10")];
  await forgetCounts();
  const who = holding(await ok(signUp({ email }, venue)));
  const answers = { age: 16, guardianName: "Pat", guardianEmail: uniqueEmail() };
  await ok(who.put(mine(event), { answers, extras: { essays: "word ".repeat(1000) } }, venue));
  await inTurn(20, (n) => who.put(mine(event), { answers: { major: `Art ${n}` } }, venue));
  await ok(upload(who, `${mine(event)}/files/resume`, pdf("", 2_000_000), venue.headers));
  const complete = { answers: { ...COMPLETE_ANSWERS, ...answers } };
  await ok(who.post(`${mine(event)}/submit`, complete, venue));
  const token = await linkTokenFor(email, "verify-email");
  await ok(who.post(`${AUTH}/verify-email`, { token }, venue));
  await ok(who.post(`${event.url}/me/team`, {}, venue));
  await ok(logIn(email, PASSWORD, venue));
  await ok(stranger.post(`${AUTH}/sign-in-link`, { email }, venue));

  const { results } = await env.DB.prepare("select key, count from throttles").all();
  const shares = Object.entries(LIMITS)
    .filter(([name]) => /FromIp(Daily)?$/.test(name) && !/(Address|Account)FromIp/.test(name))
    .flatMap(([, { name, most }]) =>
      results.filter(({ key }) => key.startsWith(`${name}:`)).map(({ count }) => count / most),
    );
  expect(shares.length).toBeGreaterThan(8);
  expect(1000 * Math.max(...shares)).toBeLessThan(0.7);
});
