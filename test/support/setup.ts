import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from "vitest";
import { forgetTheAdmin } from "./fixtures.ts";
import { jobsSettled } from "./jobs.ts";
import { takeBreaches } from "./limits/breaches.ts";
import { rowSizeTriggers } from "./limits/d1.ts";
import { forgetKvWrites } from "./limits/kv.ts";
import { takeUnprovenRoutes } from "./route-coverage.ts";
import { restoreSettings } from "./settings.ts";
import { forgetStandIns, interceptFetch, takeStrayCalls } from "./stand-ins.ts";
import { emptyStorage } from "./storage.ts";
import { applyD1Migrations, env } from "./workerd.ts";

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
  try {
    await jobsSettled();
  } finally {
    // Files share a workerd, so whatever is left here would reach every later test.
    vi.useRealTimers();
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
    const [strayCalls, breaches] = [takeStrayCalls(), takeBreaches()];
    expect(strayCalls, "calls to hosts with no stand-in").toEqual([]);
    expect(breaches, "limits of production that were crossed").toEqual([]);
  }
});

// biome-ignore lint/correctness/noEmptyPattern: vitest reads fixtures from this pattern.
afterAll(({}, file) => {
  file.meta.unprovenRoutes = takeUnprovenRoutes();
  restoreSettings();
  forgetStandIns();
});
