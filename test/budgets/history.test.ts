import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/core/kernel/throttle/limits.ts";
import { DAY, HOUR, SECOND } from "../../src/platform/time.ts";
import { toUuid } from "../../src/sdk/uuid.ts";
import { site } from "../compat/los-altos/support.ts";
import { eventWithForm, mine, save, submit } from "../support/applying.ts";
import { advanceClock } from "../support/clock.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { hookAt } from "../webhooks/support.ts";
import { from, inTurn, pdf, setCount, upload } from "./support.ts";

const ownHistory = async (who, event) => (await ok(who.get(`${mine(event)}/history`))).items;
const staffHistory = async (event, id) =>
  (await ok(event.organizer.get(`${event.url}/registrations/${id}/history`))).items;
const actions = (versions) => versions.map(({ action }) => action);

const storedBytes = (id) =>
  env.DB.prepare(
    `select total(octet_length(snapshot) + ifnull(octet_length(saves), 0)) as bytes
     from registration_history where registration_id = ?`,
  )
    .bind(id)
    .first("bytes");

const LARGE = { extras: { blob: "x".repeat(30_000) } };

describe("a run of draft saves", () => {
  it("is one version, which shows the whole change", async () => {
    const [event, who] = [await newEvent(), await person({ emailVerifiedAt: null })];
    const { id } = await ok(save(who, event, { age: 19 }, LARGE));
    const flips = await inTurn(60, (n) => save(who, event, { age: 20 + (n % 2) }));
    expect(new Set(flips)).toEqual(new Set([200]));
    await ok(upload(who, `${mine(event)}/files/resume`, pdf()));
    await ok(save(who, event, { firstName: "Ada" }));

    const versions = await ownHistory(who, event);
    expect(actions(versions)).toEqual(["created", "saved"]);
    expect(versions[1].changes).toEqual(
      expect.arrayContaining([
        { field: "answers.age", from: 19, to: 21 },
        { field: "answers.firstName", from: null, to: "Ada" },
      ]),
    );
    expect(await storedBytes(id)).toBeLessThan(66_000);
  });

  it("ends at a staff edit or a submission, and each later edit is kept", async () => {
    const [event, who] = [await newEvent(), await person()];
    const { id } = await ok(save(who, event, { age: 19 }));
    const twice = (key, values) => inTurn(2, (n) => save(who, event, { [key]: values[n] }));
    await twice("age", [20, 21]);
    for (const age of [30, 31]) {
      await ok(event.organizer.patch(`${event.url}/registrations/${id}`, { answers: { age } }));
    }
    await twice("age", [22, 23]);
    await ok(submit(who, event));
    await twice("shirtSize", ["S", "M"]);
    expect(actions(await staffHistory(event, id)).join(" ")).toBe(
      "created saved edited edited saved submitted saved saved",
    );
  });

  it("does not show its applicant where staff wrote a note", async () => {
    const [event, who] = [await newEvent(), await person()];
    const { id } = await ok(save(who, event, { age: 19 }));
    await ok(save(who, event, { age: 20 }));
    await ok(event.organizer.patch(`${event.url}/registrations/${id}`, { staffNotes: "Keen" }));
    await ok(save(who, event, { age: 21 }));
    expect(await ownHistory(who, event)).toMatchObject([
      { version: 1 },
      { version: 2, changes: [{ field: "answers.age", from: 19, to: 21 }] },
    ]);
    expect(actions(await staffHistory(event, id)).join(" ")).toBe("created saved annotated saved");
  });

  it("leaves the saves that an earlier release stored as they are", async () => {
    const [event, who] = [await newEvent(), await person()];
    const { id } = await ok(save(who, event, { age: 19 }));
    for (const age of [20, 21]) {
      await ok(save(who, event, { age }));
      await env.DB.prepare("update registration_history set saves = null where registration_id = ?")
        .bind(id)
        .run();
    }
    await inTurn(2, (n) => save(who, event, { age: 22 + n }));
    const ages = (await ownHistory(who, event)).map(({ changes }) => changes.at(-1).to);
    expect(ages).toEqual([19, 20, 21, 23]);
  });

  it("still gives Los Altos a row for each change, at its time", async () => {
    const [{ event, history, search }, who] = [await site(), await person()];
    const { id } = await ok(save(who, event, { firstName: "Noor", age: 17 }));
    const steps = [{ age: 18 }, { major: "Art" }, { firstName: "Nur" }, { age: null }];
    for (const answers of steps) {
      advanceClock(10 * SECOND);
      await ok(save(who, event, answers));
    }
    await ok(save(who, event, { firstName: "Nora" }));
    advanceClock(10 * SECOND);
    await ok(save(who, event, { firstName: "Nour" }));
    const rows = await history({ user_id: toUuid(id) });
    const start = Date.parse(`${rows[0].timestamp}Z`);
    const seen = rows.map((row) => [
      row.first_name,
      row.age,
      (Date.parse(`${row.timestamp}Z`) - start) / SECOND,
    ]);
    expect(seen.map(([name, age]) => [name, age])).toEqual([
      ["Noor", 17],
      ["Noor", 18],
      ["Nur", 18],
      ["Nora", null],
      ["Nour", null],
    ]);
    expect(seen.slice(2).map(([, , at]) => at - seen[1][2])).toEqual([20, 30, 40]);
    expect(await search({ first_name: "Nur", outdated: true })).toHaveLength(1);
    expect(await ownHistory(who, event)).toHaveLength(2);
  });

  it("tells a webhook of each save, and counts the jobs that this takes", async () => {
    const [event, who] = [await newEvent(), await person()];
    const hook = await hookAt(event, ["registration"]);
    await inTurn(4, (n) => save(who, event, { age: 20 + n }));
    expect(await hook.types()).toEqual([
      "registration.created",
      ...Array(3).fill("registration.updated"),
    ]);
    await setCount(LIMITS.historyBytesByAccount, LIMITS.historyBytesByAccount.most - 2000);
    expect(await inTurn(3, (n) => save(who, event, { age: 30 + n }))).toEqual([200, 200, 429]);
  });
});

describe("what one account can store", () => {
  const essays = ["a", "b", "c", "d", "e"];
  const longForm = () =>
    eventWithForm({ questions: essays.map((key) => ({ key, type: "longText" })) });
  const filled = (text) => Object.fromEntries(essays.map((key) => [key, text]));

  it("stops at its day's bytes, when a long application is edited after submission", async () => {
    const [event, who] = [await newEvent(), await person({ emailVerifiedAt: null })];
    const { id } = await ok(save(who, event, {}, LARGE));
    await ok(submit(who, event));
    await setCount(LIMITS.historyBytesByAccount, LIMITS.historyBytesByAccount.most - 100_000);
    const before = await storedBytes(id);
    const flip = (n) => save(who, event, { shirtSize: n % 2 ? "S" : "M" });
    expect(await inTurn(5, flip)).toEqual([200, 200, 200, 200, 429]);
    expect((await storedBytes(id)) - before).toBeLessThan(130_000);
    expect((await flip(0)).body.detail).toMatch(/many changes .* Try again in 24 hours\.$/);
    advanceClock(DAY);
    expect(await outcome(flip(0))).toBe("200");
  });

  it("counts what a draft grows by, and not what it already holds", async () => {
    const [event, who] = [await longForm(), await person()];
    await inTurn(2, (n) => save(who, event, filled(`${n}`.repeat(4000))));
    await setCount(LIMITS.historyBytesByAccount, LIMITS.historyBytesByAccount.most - 30_000);
    const rewrites = await inTurn(5, (n) => save(who, event, filled(`${n + 2}`.repeat(4000))));
    expect(new Set(rewrites)).toEqual(new Set([200]));
    const swell = (n) => save(who, event, filled("x".repeat(n % 2 ? 4000 : 1)));
    expect(await inTurn(5, swell)).toEqual([200, 200, 200, 200, 429]);
  });

  it("stops at a hundred versions an hour, and leaves everyone else alone", async () => {
    const event = await newEvent();
    const [who, other] = [await applicant(event), await applicant(event)];
    const flips = await inTurn(102, (n) => save(who, event, { shirtSize: n % 2 ? "S" : "M" }));
    expect(flips.indexOf(429)).toBe(100);
    expect(await outcome(save(other, event, { shirtSize: "L" }))).toBe("200");
    const path = `${event.url}/registrations/${who.registrationId}`;
    expect(await outcome(event.organizer.patch(path, { answers: { shirtSize: "L" } }))).toBe("200");
    advanceClock(HOUR);
    expect(await outcome(save(who, event, { shirtSize: "S" }))).toBe("200");
  });

  it("does not hold up the owner of the address, or an erasure", async () => {
    const event = await newEvent();
    const who = await applicant(event, { who: await person({ emailVerifiedAt: null }) });
    const change = (shirtSize) => outcome(save(who, event, { shirtSize }));
    await change("S");
    await setCount(LIMITS.versionsByAccount, LIMITS.versionsByAccount.most);
    expect(await change("M")).toBe("429 throttled");
    await env.DB.prepare("update accounts set email_verified_at = 1 where id = ?")
      .bind(who.id)
      .run();
    await ok(who.post(`${event.url}/me/team`, { name: "Crew" }));
    await setCount(LIMITS.versionsByAccount, LIMITS.versionsByAccount.most);
    expect(await change("M")).toBe("429 throttled");
    expect(await outcome(who.post("/api/v1/me/erase", { confirmEmail: who.email }))).toBe("204");
  });
});

it("keeps made-up accounts from spending the budget of proven ones at their IP address", async () => {
  const event = await newEvent();
  const start = async (ip, account) =>
    outcome((await person(account)).put(mine(event), { answers: { age: 20 } }, from(ip)));
  const unproven = { emailVerifiedAt: null };
  await start("2001:db8:0:7::1", unproven);
  await setCount(LIMITS.historyBytesFromIp, LIMITS.historyBytesFromIp.most);
  expect(await start("2001:0db8::7:abcd:0:0:2", unproven)).toBe("429 throttled");
  expect(await start("2001:db8:0:8::1", unproven)).toBe("200");
  expect(await start("2001:db8:0:7::1")).toBe("200");
});
