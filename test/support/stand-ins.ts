// Every test runs with `fetch` replaced. A call to a host with no stand-in fails the test.
import { vi } from "vitest";

const standIns = new Map();
const strayCalls: string[] = [];

/**
 * Answers the Worker's calls to `host` with `app` (a Hono app, or anything with a `fetch`), until
 * the file ends or another takes its place. Returns the list that each call is added to.
 */
export function standIn(host, app) {
  const calls = [];
  standIns.set(host, { app, calls });
  return calls;
}

/** A stand-in for a host that is down. */
export const UNREACHABLE = {
  fetch() {
    throw new TypeError("Network connection lost.");
  },
};

async function route(input, init) {
  const request = new Request(input, init);
  const url = new URL(request.url);
  const found = standIns.get(url.host);
  if (!found) {
    strayCalls.push(`${request.method} ${url.origin}${url.pathname}`);
    throw new TypeError(`No stand-in answers for ${url.host}.`);
  }
  const text = new TextDecoder().decode(await request.clone().arrayBuffer());
  const headers = Object.fromEntries(request.headers);
  found.calls.push({ method: request.method, url: url.href, path: url.pathname, headers, text });

  const signal = init?.signal;
  const aborted = new Promise((_, reject) =>
    signal?.addEventListener("abort", () => reject(signal.reason)),
  );
  aborted.catch(() => {});
  return Promise.race([found.app.fetch(request), aborted]);
}

export function interceptFetch() {
  vi.stubGlobal("fetch", route);
}

export const takeStrayCalls = () => strayCalls.splice(0);

export const forgetStandIns = () => standIns.clear();
