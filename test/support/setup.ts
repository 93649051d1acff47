import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from "vitest";
import { forgetTheAdmin } from "./fixtures.ts";
import { jobsSettled } from "./jobs.ts";
import { takeBreaches } from "./limits/breaches.ts";
import { rowSizeTriggers } from "./limits/d1.ts";
import { forgetKvWrites } from "./limits/kv.ts";
import { restoreSettings } from "./settings.ts";
import { forgetStandIns, interceptFetch, takeStrayCalls } from "./stand-ins.ts";
import { applyD1Migrations, env, reset } from "./workerd.ts";

/** A late wake-up from the file before can reopen the database during a reset, and so save it. */
async function emptyStorage() {
  const tables = "select count(*) as n from sqlite_master where name = 'd1_migrations'";
  do await reset();
  while (await env.DB.prepare(tables).first("n"));
}

// Each file starts from empty storage. The tests within a file share it.
beforeAll(async () => {
  await emptyStorage();
  forgetTheAdmin();
  forgetKvWrites();
  await applyD1Migrations(env.DB, env.TEST_MIGRATIONS);
  await env.DB.prepare(await rowSizeTriggers(env.DB)).run();
});

beforeEach(interceptFetch);

afterEach(async () => {
  await jobsSettled();
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  const [strayCalls, breaches] = [takeStrayCalls(), takeBreaches()];
  expect(strayCalls, "calls to hosts with no stand-in").toEqual([]);
  expect(breaches, "limits of production that were crossed").toEqual([]);
});

afterAll(() => {
  restoreSettings();
  forgetStandIns();
});
