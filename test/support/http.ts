import worker from "./worker.ts";
import { createExecutionContext, env, waitOnExecutionContext } from "./workerd.ts";

export const ORIGIN = "https://hackdesk.test";

/** `fetch`, answered by the Worker. */
export function fetchWorker(url, init) {
  return worker.fetch(new Request(url, init), env, createExecutionContext());
}

/** Sends a request through the Worker. `body` goes as JSON; `raw` goes as it is. */
export async function send(method, path, { body, raw, headers = {}, token } = {}) {
  const request = new Request(new URL(path, ORIGIN), {
    method,
    body: raw ?? (body === undefined ? undefined : JSON.stringify(body)),
    headers: {
      ...(body !== undefined && { "content-type": "application/json" }),
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
  });
  const execution = createExecutionContext();
  const response = await worker.fetch(request, env, execution);
  const bytes = new Uint8Array(await response.arrayBuffer());
  await waitOnExecutionContext(execution);

  const text = new TextDecoder().decode(bytes);
  const isJson = /^application\/(problem\+)?json\b/.test(
    response.headers.get("content-type") ?? "",
  );
  const [trips, read, written] = response.headers.get("x-d1-usage").match(/\d+/g).map(Number);
  return {
    status: response.status,
    headers: response.headers,
    body: isJson && method !== "HEAD" ? JSON.parse(text) : undefined,
    text,
    bytes,
    usage: { trips, read, written },
  };
}

/** Someone who calls the API with this bearer token. */
export function client(token) {
  const withBody = (method) => (path, body, options) =>
    send(method, path, { token, body, ...options });
  return {
    token,
    get: (path, options) => send("GET", path, { token, ...options }),
    post: withBody("POST"),
    put: withBody("PUT"),
    patch: withBody("PATCH"),
    delete: withBody("DELETE"),
  };
}

export const stranger = client(undefined);

/** The body of a reply that must have succeeded. */
export async function ok(pending) {
  const reply = await pending;
  if (reply.status >= 300) throw new Error(`Expected success, got ${reply.status}: ${reply.text}`);
  return reply.body;
}

/** A reply as `"409 team_full"`, or just its status where it has no code. */
export async function outcome(pending) {
  const { status, body } = await pending;
  return status >= 400 && body?.code ? `${status} ${body.code}` : String(status);
}

/** How often each outcome came of requests sent at once, as `{ "200": 3, "409 team_full": 7 }`. */
export async function tally(pending) {
  const counts = {};
  for (const result of await Promise.all(pending.map(outcome))) {
    counts[result] = (counts[result] ?? 0) + 1;
  }
  return counts;
}
