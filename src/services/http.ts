import type * as z from "zod";
import { ServiceError, type ServiceFailure } from "../platform/errors.ts";
import { SECOND } from "../platform/time.ts";

const TIME_OUT = 10 * SECOND;
const MAX_REPLY_BYTES = 10_000_000;
const LONGEST_EXPLANATION = 300;
const SHORTEST_SECRET = 8;

/** What a client makes of a failure's body. It overrides what the status alone would mean. */
export interface Explanation extends Partial<ServiceFailure> {
  message?: string | undefined;
}

type Fields = Readonly<Record<string, string | number | boolean | undefined>>;

export interface ServiceCall<Reply> {
  url: string;
  /** By default POST where there is a body, and otherwise GET. */
  method?: string;
  headers?: Readonly<Record<string, string>>;
  query?: Fields;
  json?: unknown;
  form?: Fields;
  /** A body that must go byte for byte, such as a signed one. */
  body?: string;
  /** It is given the parsed JSON, or undefined where the body is empty or not JSON. */
  reply: z.ZodType<Reply>;
  /** Asked about every reply. To explain a 2xx makes it a failure: some services hide errors there. */
  explain?(body: unknown, response: Response): Explanation | undefined;
  /** Secrets in the URL or body, to strike from the service's words. Headers are struck anyway. */
  secrets?: readonly string[];
  timeoutMs?: number;
}

/** `Retry-After` as milliseconds from now. It may be seconds or a date. */
export function retryAfterOf({ headers }: Response): number | undefined {
  const value = headers.get("retry-after");
  if (!value) return undefined;
  const wait = Number.isNaN(Number(value))
    ? Date.parse(value) - Date.now()
    : Number(value) * SECOND;
  return Number.isFinite(wait) ? Math.max(wait, 0) : undefined;
}

export function failureOf(response: Response): ServiceFailure {
  const { status } = response;
  const throttled = status === 429;
  const retryable = throttled || status === 408 || status >= 500;
  return { status, retryable, throttled, retryAfterMs: retryAfterOf(response) };
}

/** The runtime's own message is left out, because it may quote the URL. */
function unanswered(service: string, error: unknown): ServiceError {
  const timedOut = error instanceof Error && error.name === "TimeoutError";
  return new ServiceError(service, timedOut ? "did not answer in time" : "could not be reached", {
    retryable: true,
    reason: timedOut ? "timeout" : "unreachable",
  });
}

/**
 * `fetch` with a time-out, for libraries that read the reply themselves. It follows no redirect,
 * which would carry the credentials to another host.
 */
export async function fetchFromService(
  service: string,
  url: string,
  init: RequestInit = {},
  timeoutMs = TIME_OUT,
): Promise<Response> {
  const headers = new Headers(init.headers);
  if (!headers.has("user-agent")) headers.set("user-agent", "Hackdesk");
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    return await fetch(url, { ...init, headers, redirect: "manual", signal });
  } catch (error) {
    throw unanswered(service, error);
  }
}

async function readJson(service: string, response: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.byteLength;
      if (size > MAX_REPLY_BYTES) return undefined;
      chunks.push(chunk);
    }
  } catch (error) {
    throw unanswered(service, error);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

function encode(fields: Fields): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

function payloadOf({ json, form, body }: ServiceCall<unknown>): { body?: string; type?: string } {
  if (json !== undefined) return { body: JSON.stringify(json), type: "application/json" };
  if (form) return { body: encode(form), type: "application/x-www-form-urlencoded" };
  return { body };
}

/** Some services quote the key that they refuse. */
function withoutSecrets(
  text: string,
  { headers = {}, secrets = [] }: ServiceCall<unknown>,
): string {
  const inHeaders = Object.values(headers)
    .flatMap((value) => value.split(/[\s,]+/))
    .filter((word) => word.length >= SHORTEST_SECRET);
  return [...secrets.filter(Boolean), ...inHeaders]
    .reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text)
    .slice(0, LONGEST_EXPLANATION);
}

/** One call to an outside service. Every failure is a `ServiceError`; retrying is the caller's job. */
export async function callService<Reply>(
  service: string,
  call: ServiceCall<Reply>,
): Promise<Reply> {
  const { body, type } = payloadOf(call);
  const query = encode(call.query ?? {});
  const url = query ? `${call.url}${call.url.includes("?") ? "&" : "?"}${query}` : call.url;
  const headers = new Headers({
    accept: "application/json",
    ...(type && { "content-type": type }),
  });
  for (const [name, value] of Object.entries(call.headers ?? {})) headers.set(name, value);
  const method = call.method ?? (body === undefined ? "GET" : "POST");

  const response = await fetchFromService(service, url, { method, headers, body }, call.timeoutMs);
  const json = await readJson(service, response);
  const explanation = call.explain?.(json, response);
  if (explanation || !response.ok) {
    const { message, ...known } = explanation ?? {};
    const overrides = Object.entries(known).filter(([, value]) => value !== undefined);
    const words = message ?? known.reason;
    const said = words ? `: ${withoutSecrets(words, call)}` : "";
    throw new ServiceError(service, `answered ${response.status}${said}`, {
      ...failureOf(response),
      ...Object.fromEntries(overrides),
    });
  }

  const parsed = call.reply.safeParse(json);
  if (parsed.success) return parsed.data;
  const where = parsed.error.issues[0]?.path.join(".") || "the body";
  // The service may have done the work, so trying again could do it twice.
  throw new ServiceError(service, `sent a reply that is not as expected, at ${where}`, {
    retryable: false,
    status: response.status,
    reason: "unexpected_reply",
  });
}
