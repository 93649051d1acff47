import { defineConfig } from "vitest/config";

// These run in Node and drive Chromium against local mode.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    globalSetup: "./support/server.ts",
    fileParallelism: false,
    isolate: false,
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
