import { ApiError, createClient } from "../../sdk/index.ts";

export {
  ApiError,
  everyItem,
  type Input,
  type Output,
  pathOf,
  type Schemas,
} from "../../sdk/index.ts";

/** The session is an HttpOnly cookie, so no script ever holds a token. */
export const api = createClient({ baseUrl: location.origin });

export function isRefusal(error: unknown, ...codes: string[]): error is ApiError {
  return error instanceof ApiError && codes.includes(error.code);
}

/** `fetch` throws a TypeError when the request got no answer at all. */
export function isOffline(error: unknown): boolean {
  return error instanceof TypeError;
}

export function messageOf(error: unknown): string {
  if (isOffline(error)) return "The server cannot be reached. Check your connection and try again.";
  return error instanceof Error ? error.message : "Something went wrong.";
}

/** Null in place of these refusals, for things that may well not exist yet. */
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
