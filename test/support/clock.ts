import { vi } from "vitest";

/** Stops the Worker's clock at an instant, until the test ends. */
export function setClock(instant) {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(instant) });
}

export function advanceClock(milliseconds) {
  setClock(Date.now() + milliseconds);
}

export const fromNow = (milliseconds) => new Date(Date.now() + milliseconds).toISOString();
