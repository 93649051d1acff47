import { defineConfig } from "vitest/config";

// The command line runs in Node, not in workerd.
export default defineConfig({
  test: {
    root: import.meta.dirname,
    fileParallelism: false,
    restoreMocks: true,
    unstubEnvs: true,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
