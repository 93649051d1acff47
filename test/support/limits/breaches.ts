// Cloudflare's limits that local workerd lets pass. Crossing one throws, as it would in production,
// and also fails the test, since the Worker may well have caught the error.

export const LIMITS = {
  queriesPerInvocation: 1000,
  rowBytes: 2_000_000,
  resultBytes: 50_000_000,
  functionArguments: 32,
  kvOperationsPerInvocation: 1000,
  kvKeyBytes: 512,
  messageBytes: 128_000,
  messagesPerBatch: 100,
  batchBytes: 256_000,
};

const breaches: string[] = [];

export function breach(message) {
  breaches.push(message);
  return new Error(message);
}

export function enforce(limit, figure, subject) {
  if (figure > LIMITS[limit]) throw breach(`${limit}: ${figure} in ${subject.slice(0, 200)}`);
}

export const takeBreaches = () => breaches.splice(0);
