import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from "vitest";
import { forgetTheAdmin } from "./fixtures.ts";
import { jobsSettled } from "./jobs.ts";
import { restoreSettings } from "./settings.ts";
import { forgetStandIns, interceptFetch, takeStrayCalls } from "./stand-ins.ts";
import { applyD1Migrations, env, reset } from "./workerd.ts";

// Each file starts from empty storage. The tests within a file share it.
beforeAll(async () => {
  await reset();
  forgetTheAdmin();
  await applyD1Migrations(env.DB, env.TEST_MIGRATIONS);
});

beforeEach(interceptFetch);

afterEach(async () => {
  await jobsSettled();
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  expect(takeStrayCalls(), "calls to hosts with no stand-in").toEqual([]);
});

afterAll(() => {
  restoreSettings();
  forgetStandIns();
});
