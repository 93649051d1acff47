import { afterAll, afterEach, beforeAll, vi } from "vitest";
import { forgetTheAdmin } from "./fixtures.ts";
import { jobsSettled } from "./jobs.ts";
import { restoreSettings } from "./settings.ts";
import { applyD1Migrations, env, reset } from "./workerd.ts";

// Each file starts from empty storage. The tests within a file share it.
beforeAll(async () => {
  await reset();
  forgetTheAdmin();
  await applyD1Migrations(env.DB, env.TEST_MIGRATIONS);
});

afterEach(async () => {
  await jobsSettled();
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

afterAll(restoreSettings);
