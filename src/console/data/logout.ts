// Only the server can take an HttpOnly cookie away, so a logout is owed until it has answered.
import { ApiError, createClient } from "../../sdk/index.ts";
import { readStored, store } from "./storage.ts";

const OWED = "logoutOwed";
const PATIENCE_MS = 5000;

export function isLogoutOwed(): boolean {
  return readStored(OWED) !== null;
}

export async function logOut(): Promise<void> {
  store(OWED, "yes");
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    await createClient({ baseUrl: location.origin }).logOut({ signal });
  } catch (error) {
    const hadEnded = error instanceof ApiError && [401, 403].includes(error.status);
    if (!hadEnded) throw error;
  }
  store(OWED, null);
}

/** No call goes out in the name of someone who has signed out, and no later sign-in is ended. */
export async function fetchAfterLogout(url: string, init: RequestInit): Promise<Response> {
  if (isLogoutOwed()) await logOut();
  return fetch(url, init);
}
