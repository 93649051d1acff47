// Only the server can remove an HttpOnly cookie, so a logout is pending until it has answered.
import { ApiError, createClient } from "../../sdk/index.ts";
import { readStored, store } from "./storage.ts";

const PENDING_KEY = "logoutOwed";
const PATIENCE_MS = 5000;

export function isLogoutPending(): boolean {
  return readStored(PENDING_KEY) !== null;
}

export async function logOut(): Promise<void> {
  store(PENDING_KEY, "yes");
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    await createClient({ baseUrl: location.origin }).logOut({ signal });
  } catch (error) {
    const hadEnded = error instanceof ApiError && [401, 403].includes(error.status);
    if (!hadEnded) throw error;
  }
  store(PENDING_KEY, null);
}

/**
 * Finishes a pending logout before a call, which must not use the old session or lose a new one.
 */
export async function fetchAfterLogout(url: string, init: RequestInit): Promise<Response> {
  if (isLogoutPending()) await logOut();
  return fetch(url, init);
}
