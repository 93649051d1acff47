// A session can end under an open page. The call then waits while the person signs in again.
import { fetchAfterLogout } from "./logout.ts";

export const SESSION_ENDED = ["unauthenticated", "invalid_token", "token_expired", "token_revoked"];

/** Settles with whether the same person is signed in again. A write is the person's own act. */
type AskToSignIn = (cause: "read" | "write") => Promise<boolean>;

let askToSignIn: AskToSignIn | undefined;

/** Set for as long as the pages take someone to be signed in. */
export function onSessionEnd(ask: AskToSignIn | undefined): void {
  askToSignIn = ask;
}

async function saysSessionEnded(response: Response): Promise<boolean> {
  if (response.status !== 401) return false;
  const problem: { code?: string } = await response
    .clone()
    .json()
    .catch(() => ({}));
  return SESSION_ENDED.includes(problem.code ?? "");
}

export async function fetchInSession(url: string, init: RequestInit): Promise<Response> {
  const response = await fetchAfterLogout(url, init);
  const isRead = init.method === "GET";
  // This call is how the pages learn who is signed in, so its 401 is an answer.
  if (isRead && url.endsWith("/api/v1/me")) return response;
  if (!(await saysSessionEnded(response))) return response;

  const isBack = askToSignIn?.(isRead ? "read" : "write");
  // A call with a time limit, such as a scan, is of no use later.
  if (init.signal) return response;
  return (await isBack) ? fetchAfterLogout(url, init) : response;
}
