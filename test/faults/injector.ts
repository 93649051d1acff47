// Wraps the real bindings, so that a test can list the calls made to them and fail any one.
import { expect, vi } from "vitest";
import worker from "../../src/local/index.ts";
import { metered } from "../../src/local/meter.ts";
import { env } from "../support/workerd.ts";

export const LOST = "D1_ERROR: Network connection lost.";
export const OVERLOADED = "D1_ERROR: D1 DB is overloaded. Requests queued for too long.";

const MESSAGES = {
  DB: LOST,
  KV: "KV PUT failed: 500 Internal Server Error",
  FILES: "put: We encountered an internal error. Please try again. (10001)",
  JOBS: "Queue send failed: Service Unavailable",
};

const METHODS = {
  DB: ["batch"],
  KV: ["get", "getWithMetadata", "put", "delete", "list"],
  FILES: ["get", "head", "put", "delete", "list"],
  JOBS: ["send"],
};

/** Each way to fail each call. A call is named by its binding and its number among that one's. */
export const faultsOf = (calls) =>
  calls.flatMap((call) => [
    { ...call, when: "before" },
    ...(call.onlyRead ? [] : [{ ...call, when: "after" }]),
    ...(call.binding === "DB"
      ? [{ ...call, when: "after", lasts: true, message: OVERLOADED }]
      : []),
  ]);

export const nameOf = ({ binding, method, number, when, lasts }) =>
  `${binding}.${method} #${number} fails ${when} its effect${lasts ? ", and stays down" : ""}`;

/** From its first call on, the binding does nothing but fail. */
export const down = (binding, message) => ({
  binding,
  number: 1,
  when: "before",
  lasts: true,
  message,
});

/** Runs `work` under a fault, or under none. Gives its result, the calls made and the errors logged. */
export async function withFault(fault, work) {
  const calls = [];
  const real = { DB: env.DB, KV: env.KV, FILES: env.FILES, JOBS: env.JOBS };
  const failing =
    (binding, method) =>
    async (...args) => {
      const number = calls.filter((call) => call.binding === binding).length + 1;
      const call = { binding, method, number };
      calls.push(call);
      const isFirst = fault?.binding === binding && number === fault.number;
      const isLater = fault?.binding === binding && fault.lasts && number > fault.number;
      if (!isFirst && !isLater) {
        const result = await real[binding][method](...args);
        call.onlyRead = binding === "DB" && result.every(({ meta }) => meta.rows_written === 0);
        return result;
      }
      if (isFirst && fault.when === "after") await real[binding][method](...args);
      throw new Error(fault.message ?? MESSAGES[binding]);
    };
  for (const [binding, methods] of Object.entries(METHODS)) {
    env[binding] = Object.fromEntries(methods.map((method) => [method, failing(binding, method)]));
  }
  // The meter sends every kind of call on as a batch.
  const database = { batch: env.DB.batch, prepare: (query) => real.DB.prepare(query) };
  env.DB = metered(database, { trips: 0, read: 0, written: 0 });

  const logged = [];
  const log = vi
    .spyOn(console, "error")
    .mockImplementation((line) => logged.push(JSON.parse(line)));
  try {
    return { result: await work(), calls, logged };
  } finally {
    log.mockRestore();
    Object.assign(env, real);
  }
}

/** Until the test ends the queue loses every wake-up, so jobs run only when the test says. */
export function loseWakeUps() {
  vi.spyOn(worker, "queue").mockResolvedValue();
}

export function expectClean503({ status, headers, body, text }, label) {
  expect(
    {
      status,
      code: headers.get("x-refusal-code") ?? body?.code,
      retryAfter: headers.get("retry-after"),
      requestId: headers.get("x-request-id"),
    },
    label,
  ).toEqual({
    status: 503,
    code: "storage_unavailable",
    retryAfter: expect.stringMatching(/^[1-9]\d*$/),
    requestId: expect.stringMatching(/^[0-9a-f]{24}$/),
  });
  expect(text, label).not.toMatch(/D1_|connection|overloaded|internal error|select |\.ts:/i);
}
