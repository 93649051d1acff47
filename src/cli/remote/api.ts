import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../platform/time.ts";
import { readEnvFile } from "../env-file.ts";
import { Failure } from "../failure.ts";
import type { Remote } from "./account.ts";
import { overNetwork, PassingFailure } from "./retry.ts";

export interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Blob;
}

export interface Envelope<Result> {
  result: Result;
  result_info?: { cursor?: string; is_truncated?: boolean };
}

/** Cloudflare's REST API, for work that would take thousands of runs of wrangler. */
export interface Api {
  /** Calls a path below the account. Any reply but a success or a 404 is thrown. */
  send(path: string, call?: Call): Promise<Response>;
  /** A GET, or with a body a POST. */
  json<Result>(path: string, body?: object, headers?: Call["headers"]): Promise<Envelope<Result>>;
  put(path: string, body: object): Promise<unknown>;
}

/** Without these, `fetch` keeps a copy of all that it sends, in case of a redirect. */
export const NO_COPY = { redirect: "error", window: null } as const;

/** What D1 says when it is the moment, and not the statement, that is at fault. */
const PASSING =
  /connection lost|reset|transient issue|overloaded|internal error|try again|long-running export/i;

export const failureFor = (message: string, status = 400): Failure =>
  (status >= 500 || PASSING.test(message)) && !/SQLITE_(?!BUSY|IOERR|NOMEM)/.test(message)
    ? new PassingFailure(message)
    : new Failure(message);

async function failureIn(reply: Response): Promise<Failure> {
  const { errors = [] } = await reply
    .json<{ errors?: { message: string; code: number }[] }>()
    .catch(() => ({ errors: [] }));
  const reason =
    errors.map(({ message, code }) => `${message} [code: ${code}]`).join("; ") || reply.statusText;
  return failureFor(`Cloudflare answered ${reply.status}: ${reason}.`, reply.status);
}

/** Wrangler may print warnings before its JSON. */
const objectIn = <Value>(printed: string): Value =>
  JSON.parse(printed.slice(printed.search(/^\{/m)));

async function credentials({ wrangler }: Remote): Promise<Record<string, string>> {
  const { CLOUDFLARE_API_TOKEN } = process.env;
  if (CLOUDFLARE_API_TOKEN) return { authorization: `Bearer ${CLOUDFLARE_API_TOKEN}` };
  const found = objectIn<{ token: string } | { key: string; email: string }>(
    await wrangler(["auth", "token", "--json"], { WRANGLER_WRITE_LOGS: "false" }),
  );
  if ("token" in found) return { authorization: `Bearer ${found.token}` };
  return { "x-auth-key": found.key, "x-auth-email": found.email };
}

async function accountId({ project, wrangler }: Remote): Promise<string> {
  // Wrangler reads these files too.
  const files = [".env", ".env.local"].map((name) => readEnvFile(join(project.root, name)));
  const env = Object.assign({}, ...files, process.env);
  const named = project.config.account_id || env.CLOUDFLARE_ACCOUNT_ID;
  if (named) return String(named);
  const { accounts } = objectIn<{ accounts: { id: string; name: string }[] }>(
    await wrangler(["whoami", "--json"]),
  );
  if (accounts[0] && accounts.length === 1) return accounts[0].id;
  const choices = accounts.map(({ id, name }) => `\n  ${id}  ${name}`).join("");
  throw new Failure(`Set CLOUDFLARE_ACCOUNT_ID to the deployment's account.${choices}`);
}

/** Using up the allowance blocks all of a user's calls for five minutes, so stop just short of it. */
function secondsToWait({ status, headers }: Response): number {
  if (status === 429) return Number(headers.get("retry-after")) || 60;
  const [, left, reset] = /\br=(\d+);\s*t=(\d+)/.exec(headers.get("ratelimit") ?? "") ?? [];
  return Number(left) < 20 ? Number(reset) : 0;
}

/** Signs in as wrangler does, and calls the address that wrangler would. */
export async function openApi(remote: Remote): Promise<Api> {
  const { CLOUDFLARE_API_BASE_URL, CF_API_BASE_URL } = process.env;
  const base = CLOUDFLARE_API_BASE_URL ?? CF_API_BASE_URL ?? "https://api.cloudflare.com/client/v4";
  let signIn = credentials(remote);
  await signIn;
  const account = `${base}/accounts/${await accountId(remote)}`;
  let notBefore = 0;

  async function send(path: string, call: Call = {}, isRenewed = false): Promise<Response> {
    if (notBefore > Date.now()) await sleep(notBefore - Date.now());
    const used = signIn;
    const headers = { ...call.headers, ...(await used) };
    const reply = await overNetwork(fetch(account + path, { ...call, headers, ...NO_COPY }));

    const wait = secondsToWait(reply);
    if (wait > 0 && notBefore <= Date.now()) {
      console.warn(`Waiting ${wait} s for Cloudflare's limit on calls...`);
      notBefore = Date.now() + wait * SECOND;
    }
    if (reply.ok || reply.status === 404) return reply;
    const failure = await failureIn(reply);
    if (reply.status === 429) throw new PassingFailure(failure.message);
    if (isRenewed || (reply.status !== 401 && reply.status !== 403)) throw failure;
    // The token of `wrangler login` lasts an hour, and wrangler renews it when asked.
    if (used === signIn) signIn = credentials(remote);
    return send(path, call, true);
  }

  async function json<Result>(
    path: string,
    body?: object,
    added?: Call["headers"],
    method = body ? "POST" : "GET",
  ): Promise<Envelope<Result>> {
    const headers = { "content-type": "application/json", ...added };
    const reply = await send(path, { method, headers, body: JSON.stringify(body) });
    if (!reply.ok) throw await failureIn(reply);
    const envelope = await overNetwork(
      reply.json<Envelope<Result> & { success: boolean; errors: unknown }>(),
    );
    if (envelope.success) return envelope;
    throw failureFor(`Cloudflare refused: ${JSON.stringify(envelope.errors)}.`);
  }

  return { send, json, put: (path, body) => json(path, body, {}, "PUT") };
}
