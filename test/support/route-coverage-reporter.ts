// Runs in Node. Fails a run of the whole suite in which some route never answered with success.
import type { Vitest } from "vitest/node";

/** These call every route without knowing what it should do, so they prove none. */
const SWEEPS = /^test\/(routes|fuzz|faults)\//;

export function routeCoverage() {
  let vitest: Vitest;
  return {
    onInit(instance) {
      vitest = instance;
    },
    async onTestRunEnd(files, _errors, outcome) {
      const everyFile = await vitest.globTestSpecifications();
      const isWholeSuite = files.length === everyFile.length && !vitest.config.testNamePattern;
      if (!isWholeSuite || outcome !== "passed") return;

      const unproven = files
        .filter((file) => !SWEEPS.test(file.relativeModuleId))
        .map((file) => file.meta().unprovenRoutes)
        .filter(Boolean)
        .reduce((left, next) => left.filter((name) => next.includes(name)));
      if (unproven.length === 0) return;
      console.error(["No test saw these routes succeed:", ...unproven].join("\n  "));
      process.exitCode = 1;
    },
  };
}
