import { Agent, type IncomingHttpHeaders, request } from "node:http";
import { text } from "node:stream/consumers";
import { mapConcurrently } from "../../src/platform/concurrency.ts";

export const CONNECTIONS = 16;

export interface Call {
  method: "GET" | "POST" | "PUT" | "PATCH";
  path: string;
  token?: string;
  /** The visitor's address, as Cloudflare would report it. */
  ip?: string;
  body?: object;
}

export interface Reply {
  headers: IncomingHttpHeaders;
  text: string;
}

/** Rejects unless the reply is a success. `fetch` would take twice the share of the machine. */
export function send(url: string, call: Call, agent = new Agent()): Promise<Reply> {
  const { method, path, token, ip, body } = call;
  const headers = {
    ...(token && { authorization: `Bearer ${token}` }),
    ...(ip && { "cf-connecting-ip": ip }),
    ...(body && { "content-type": "application/json" }),
  };
  return new Promise((resolve, reject) => {
    request(url + path, { method, headers, agent }, (response) => {
      const { statusCode = 0 } = response;
      text(response).then((received) => {
        if (statusCode < 300) resolve({ headers: response.headers, text: received });
        else reject(new Error(`${method} ${path} gave ${statusCode}: ${received}`));
      }, reject);
    })
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

/** Sends the calls over `CONNECTIONS` connections, each waiting for its reply before the next. */
export async function requestsPerSecond(url: string, calls: readonly Call[]): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  const start = performance.now();
  await mapConcurrently(calls, (call) => send(url, call, agent), CONNECTIONS);
  const seconds = (performance.now() - start) / 1000;
  agent.destroy();
  return calls.length / seconds;
}
