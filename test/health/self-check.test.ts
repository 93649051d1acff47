import { expect, it, vi } from "vitest";
import { selfCheckPass } from "../../src/core/features/health/pass.ts";
import { newId } from "../../src/platform/ids.ts";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { system, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { jobsSettled, runCron } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";

const newPass = (signer = system()) =>
  selfCheckPass.sign(signer, { id: newId(signer.now) }, signer.now + 5 * MINUTE);
const post = (token) => stranger.post("/health/self-check", { token });
const checks = async (token) => (await ok(post(token ?? (await newPass())))).checks;
const count = (from) => env.DB.prepare(`select count(*) as n from ${from}`).first("n");

it("passes once the queue and cron have run, and leaves nothing but its one job", async () => {
  const token = await newPass();
  const working = { guards: "passed", seatLimit: "passed", kv: "passed", files: "passed" };
  expect(await ok(post(token))).toEqual({
    publicUrl: "https://hackdesk.test",
    checks: { ...working, queue: "waiting", cron: "waiting" },
  });
  await jobsSettled();
  await runCron();
  expect(await checks(token)).toEqual({ ...working, queue: "passed", cron: "passed" });
  const tables = ["jobs", "accounts", "events", "registrations"];
  expect(await Promise.all(tables.map(count))).toEqual([1, 0, 0, 0]);
});

it("does not count a tick of long ago", async () => {
  await runCron();
  advanceClock(4 * MINUTE);
  expect((await checks()).cron).toBe("waiting");
});

it("does not take cron's sweep for the queue", async () => {
  vi.spyOn(env.JOBS, "send").mockResolvedValue(undefined);
  const token = await newPass();
  await checks(token);
  await runCron();
  expect(await checks(token)).toMatchObject({ queue: "failed", cron: "passed" });
});

it("sees that the database has lost the trigger that counts seats", async () => {
  const ask = "select sql from sqlite_master where name = 'seat_taken_on_insert'";
  const trigger = await env.DB.prepare(ask).first("sql");
  await env.DB.prepare("drop trigger seat_taken_on_insert").run();
  vi.spyOn(console, "error").mockImplementation(() => {});
  expect(await checks()).toMatchObject({ guards: "passed", seatLimit: "failed" });
  expect(await count("registrations")).toBe(0);
  await env.DB.prepare(trigger).run();
});

it("sees that D1 has reworded its errors, and that a store is down", async () => {
  const batch = env.DB.batch.bind(env.DB);
  vi.spyOn(env.DB, "batch").mockImplementation((statements) =>
    batch(statements).catch(() => Promise.reject(new Error("D1_ERROR: the query failed"))),
  );
  vi.spyOn(env.KV, "get").mockRejectedValue(new Error("KV GET failed: 503"));
  vi.spyOn(env.FILES, "head").mockRejectedValue(new Error("We encountered an internal error."));
  vi.spyOn(console, "error").mockImplementation(() => {});
  const failed = { guards: "failed", seatLimit: "failed", kv: "failed", files: "failed" };
  expect(await checks()).toMatchObject(failed);
});

it("takes no other token, and asks no store before it refuses", async () => {
  const elsewhere = { now: Date.now(), settings: { HACKDESK_SECRET: "x".repeat(32) } };
  const admin = await theAdmin();
  for (const token of ["", "a.b.c", await newPass(elsewhere), admin.token]) {
    const reply = await post(token);
    expect([reply.status, reply.body.code, reply.usage.trips]).toEqual([401, "invalid_token", 0]);
  }
  const old = await newPass();
  advanceClock(6 * MINUTE);
  expect(await outcome(post(old))).toBe("401 token_expired");
});
