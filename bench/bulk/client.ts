import { rounded } from "../support/figures.ts";
import { STAFF, tokenFor } from "../support/people.ts";
import { EVENT } from "../support/seed.ts";
import type { Server } from "../support/server.ts";
import type { Invocation } from "./workers/watch.ts";

export const BARE_WORKER = "bench/bulk/workers/bare.ts";
export const WATCHED_WORKER = "bench/bulk/workers/watched.ts";
export const BUFFERING_WORKER = "bench/bulk/workers/buffering.ts";

export const AT_EVENT = `/api/v1/events/${EVENT}`;

/** Asks as the admin, with a POST where there is a body. Bytes go as a CSV file, the rest as JSON. */
export async function ask({ url }: Server, path: string, body?: object): Promise<Response> {
  const isFile = body instanceof Uint8Array;
  const response = await fetch(url + path, {
    headers: {
      Authorization: `Bearer ${await tokenFor(STAFF.admin)}`,
      "Content-Type": isFile ? "text/csv" : "application/json",
      // Cloudflare compresses outside the Worker. Miniflare would do it on the same thread.
      "Accept-Encoding": "identity",
      // workerd drops an idle connection, perhaps while this process is too busy checking to notice.
      Connection: "close",
    },
    ...(body && { method: "POST", body: isFile ? body : JSON.stringify(body) }),
  });
  if (!response.ok) throw new Error(`${path} answered ${response.status} ${await response.text()}`);
  return response;
}

/** The whole body, undecoded, so that the client's work stays out of a time. */
export async function download(server: Server, path: string, body?: object): Promise<Buffer> {
  return Buffer.from(await (await ask(server, path, body)).arrayBuffer());
}

export async function timed<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; ms: number }> {
  const startedAt = performance.now();
  const result = await work();
  return { result, ms: performance.now() - startedAt };
}

/** What the watched Worker has served since it was last asked. */
export async function invocationsOf(server: Server): Promise<Invocation[]> {
  return (await ask(server, "/invocations")).json();
}

export function highest(invocations: readonly Invocation[], key: keyof Invocation): number {
  return Math.max(...invocations.map((invocation) => invocation[key]));
}

export function costInWords(invocations: readonly Invocation[]): string {
  const read = invocations.reduce((sum, invocation) => sum + invocation.read, 0);
  const [trips, statements] = [highest(invocations, "trips"), highest(invocations, "statements")];
  const longest = rounded(highest(invocations, "longestTripMs"));
  return `${trips} trips, ${statements} statements, longest ${longest} ms, ${rounded(read)} rows read`;
}
