import { randomInt } from "node:crypto";
import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-pool-workers";
import { buildSync } from "esbuild";
import { defineConfig } from "vitest/config";
import { readEnvFile } from "./src/cli/env-file.ts";
import { routeCoverage } from "./test/support/route-coverage-reporter.ts";

process.env.WRANGLER_SEND_METRICS = "false";
process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";

/** The npm script that is running: some run the long forms of tests. */
const script = process.env.npm_lifecycle_event;

/** Wrangler adds the developer's `.dev.vars`, which may name real services. Empty means unset. */
const withoutDevVars = Object.fromEntries(
  Object.keys(readEnvFile(".dev.vars")).map((name) => [name, ""]),
);

/** The example phase service, as a second Worker whose every `fetch` reaches the first. */
const exampleService = {
  name: "interview",
  modules: true,
  script: buildSync({
    entryPoints: ["examples/interview/worker.ts"],
    bundle: true,
    format: "esm",
    write: false,
  }).outputFiles[0].text,
  compatibilityDate: "2026-08-15",
  bindings: { HACKDESK_URL: "https://hackdesk.test" },
  outboundService: "vitest-plugin-runner-",
};

export default defineConfig({
  plugins: [
    cloudflareTest({
      main: "./test/support/worker.ts",
      wrangler: { configPath: "./wrangler.toml" },
      miniflare: {
        cf: false,
        serviceBindings: { INTERVIEW: exampleService.name },
        workers: [exampleService],
        bindings: {
          ...withoutDevVars,
          HACKDESK_SECRET: "a secret that only the tests use, long enough",
          PUBLIC_URL: "https://hackdesk.test",
          ALLOWED_ORIGINS: "https://site.test",
          LOG_LEVEL: "error",
          SIMULATION_SEEDS: process.env.SIMULATION_SEEDS ?? "3",
          FUZZ_SEED:
            process.env.FUZZ_SEED ?? (script === "fuzz" ? String(randomInt(2 ** 30)) : "1"),
          FUZZ_ROUNDS: process.env.FUZZ_ROUNDS ?? (script === "fuzz" ? "30" : "1"),
          FUZZ_ONLY: process.env.FUZZ_ONLY ?? "",
          FULL_SIZE: script === "test:limits",
          TEST_MIGRATIONS: await readD1Migrations("./migrations"),
        },
      },
    }),
  ],
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/cli/**", "test/browser/**"],
    globalSetup: ["./test/support/oidc-provider.ts"],
    reporters: ["default", routeCoverage()],
    setupFiles: ["./test/support/setup.ts"],
    // Loading the Worker costs more than most files' tests do, so files share a workerd.
    isolate: false,
    maxWorkers: Number(process.env.TEST_WORKERS ?? 2),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
