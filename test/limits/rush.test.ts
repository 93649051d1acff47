// What the benchmark's rates rest on, without a clock: trips, rows read and reusable statements.
import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { workWith } from "../../bench/rates/work.ts";
import deployed from "../../src/index.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { ACCEPTED, applicants, CONFIRMED, crowd, newEvent, person } from "../support/fixtures.ts";
import { ok, send } from "../support/http.ts";
import { jobsSettled, mailTo } from "../support/jobs.ts";
import { restoreSettings, useSettings } from "../support/settings.ts";
import { createExecutionContext, env } from "../support/workerd.ts";

const FACTS = { drafting: { submittedAt: null }, offered: ACCEPTED, confirmed: CONFIRMED };

let event: Awaited<ReturnType<typeof newEvent>>;
let serial = 0;

beforeAll(async () => {
  event = await newEvent({
    current: true,
    admission: "reviewed",
    presets: PRESETS.map(({ name }) => name),
    settings: { seatTakenOn: "acceptance", requireVerifiedEmail: false },
  });
});

afterEach(restoreSettings);

async function perform(ask, cohort) {
  // The last entry of an index is read with one row fewer.
  const [who] = await applicants(event, 2, () => FACTS[cohort]);
  const { method, path, token, body } = ask({ ...who, accountId: who.id }, ++serial);
  const reply = await send(method, path, { token, body });
  await ok(reply);
  return reply.usage;
}

async function usages(allWork) {
  const seen = {};
  for (const { name, cohort, native, compatible } of allWork) {
    seen[name] = {};
    for (const [api, ask] of Object.entries({ native, ...compatible })) {
      const { trips, read } = await perform(ask, cohort);
      seen[name][api] = { trips, read };
    }
  }
  return seen;
}

it("costs the same at a crowded event, and no more trips through a compatible API", async () => {
  const allWork = workWith((await person({ role: "volunteer", event })).token);
  await usages(allWork);
  const before = await usages(allWork);
  await crowd(event, 2000);
  expect(await usages(allWork)).toEqual(before);
  for (const { name, floor } of allWork) {
    const trips = Object.values(before[name]).map((usage) => usage.trips);
    expect(new Set(trips), name).toEqual(new Set([floor === "read" ? 1 : 2]));
  }
});

it("sends D1 the same text for the same work, so that it can reuse the statement", async () => {
  const allWork = workWith((await person({ role: "volunteer", event })).token);
  const database = env.DB;
  const texts = new Set();
  const prepare = (text) => {
    texts.add(text);
    return database.prepare(text);
  };
  useSettings({
    DB: { prepare, batch: (statements) => database.batch(statements) },
    JOBS: { send: async () => {} },
  });
  await usages(allWork);
  const first = [...texts];
  await usages(allWork);
  expect(first.length).toBeGreaterThan(allWork.length);
  expect([...texts].slice(first.length)).toEqual([]);
  restoreSettings();
  await env.JOBS.send({ requestId: "test" });
});

it("wakes the queue once for the rest of a busy second, and loses no mail by it", async () => {
  const people = await applicants(event, 40, () => ACCEPTED);
  await jobsSettled();
  const delays = [];
  const JOBS = { send: async (_, options) => delays.push(options?.delaySeconds ?? 0) };
  const clock = vi.spyOn(performance, "now").mockReturnValue(5000);
  async function rsvp({ token }) {
    const request = new Request(`https://hackdesk.test${event.url}/me/rsvp`, {
      method: "POST",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: JSON.stringify({ attending: true }),
    });
    const reply = await deployed.fetch(request, { ...env, JOBS }, createExecutionContext());
    expect(reply.status).toBe(200);
  }

  await Promise.all(people.slice(1).map(rsvp));
  expect(delays).toEqual([...Array(25).fill(0), 1]);
  clock.mockReturnValue(6000);
  await rsvp(people[0]);
  expect(delays.slice(26)).toEqual([0]);

  clock.mockRestore();
  await env.JOBS.send({ requestId: "test" });
  for (const { email } of people) expect(await mailTo(email)).toHaveLength(1);
});
