import { ApiError, createClient } from "../../sdk/index.ts";
import { refusalInWords } from "./messages.ts";
import { fetchInSession } from "./session-end.ts";

export {
  ApiError,
  everyItem,
  type Input,
  type Output,
  pathOf,
  type Schemas,
} from "../../sdk/index.ts";

/** The session is an HttpOnly cookie, so no script ever holds a token. */
export const api = createClient({ baseUrl: location.origin, fetch: fetchInSession });

/** The reply at a path from `pathOf`. A refusal is thrown, as by `api`. */
export async function fetchFile(path: string): Promise<Response> {
  const response = await fetchInSession(path, { method: "GET" });
  if (response.ok) return response;
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}

export function isRefusal(error: unknown, ...codes: string[]): error is ApiError {
  return error instanceof ApiError && codes.includes(error.code);
}

/** No answer at all, for which `fetch` throws a TypeError, or none in the time allowed. */
export function isOffline(error: unknown): boolean {
  return (
    error instanceof TypeError || (error instanceof DOMException && error.name === "TimeoutError")
  );
}

/** No answer, or one that says to try later. */
export function isUnreachable(error: unknown): boolean {
  return error instanceof ApiError ? error.status >= 500 || error.status === 429 : isOffline(error);
}

export function messageOf(error: unknown): string {
  if (isOffline(error)) return "The server cannot be reached. Check your connection and try again.";
  if (error instanceof ApiError) return refusalInWords(error);
  return error instanceof Error ? error.message : "Something went wrong.";
}

/** Gives null instead of throwing these refusals, for things that may not exist yet. */
export async function orNull<Value>(
  pending: Promise<Value>,
  ...codes: string[]
): Promise<Value | null> {
  try {
    return await pending;
  } catch (error) {
    if (isRefusal(error, ...codes)) return null;
    throw error;
  }
}
