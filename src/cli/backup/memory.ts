import { setFlagsFromString } from "node:v8";

/**
 * Copying makes gigabytes of short-lived garbage. Left to itself, V8 answers that with a heap of
 * hundreds of megabytes, to collect less often.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--optimize-for-size");
}
