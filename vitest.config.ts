import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-pool-workers";
import { defineConfig } from "vitest/config";

process.env.WRANGLER_SEND_METRICS = "false";
process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";

export default defineConfig({
  plugins: [
    cloudflareTest({
      main: "./src/local/index.ts",
      wrangler: { configPath: "./wrangler.toml" },
      miniflare: {
        cf: false,
        bindings: {
          HACKDESK_SECRET: "a secret that only the tests use, long enough",
          PUBLIC_URL: "https://hackdesk.test",
          ALLOWED_ORIGINS: "https://site.test",
          LOG_LEVEL: "error",
          SIMULATION_SEEDS: process.env.SIMULATION_SEEDS ?? "3",
          TEST_MIGRATIONS: await readD1Migrations("./migrations"),
        },
      },
    }),
  ],
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/cli/**", "test/browser/**"],
    setupFiles: ["./test/support/setup.ts"],
    // Loading the Worker costs more than most files' tests do, so files share a workerd.
    isolate: false,
    maxWorkers: Number(process.env.TEST_WORKERS ?? 2),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
