import { breach, enforce } from "./breaches.ts";

const lastWrites = new Map();

/** A second has passed if it really has, or if the test has moved the clock. */
function requireRest(key) {
  const [now, before] = [[Date.now(), performance.now()], lastWrites.get(key)];
  if (before && now.every((time, clock) => Math.abs(time - before[clock]) < 1000)) {
    throw breach(`KV PUT failed: 429 Too Many Requests for ${key}`);
  }
  lastWrites.set(key, now);
}

export const forgetKvWrites = () => lastWrites.clear();

/** One invocation's KV. */
export function limitedKv(kv) {
  let operations = 0;
  const limited =
    (method) =>
    async (...given) => {
      const key = method === "list" ? (given[0]?.prefix ?? "") : given[0];
      enforce("kvOperationsPerInvocation", ++operations, key);
      enforce("kvKeyBytes", Buffer.byteLength(key), key);
      if (method === "put") requireRest(key);
      return kv[method](...given);
    };
  const methods = ["get", "getWithMetadata", "list", "put", "delete"];
  return Object.fromEntries(methods.map((method) => [method, limited(method)]));
}
