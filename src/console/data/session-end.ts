// A session can end under an open page. The call then waits while the person signs in again.
import { fetchAfterLogout } from "./logout.ts";

export const SESSION_ENDED = [
  "unauthenticated",
  "invalid_token",
  "token_expired",
  "token_revoked",
  "other_account",
];

/** Settles with whether the same person is signed in again. A write is the person's own act. */
type AskToSignIn = (cause: "read" | "write") => Promise<boolean>;

let askToSignIn: AskToSignIn | undefined;

/** Set for as long as the pages take someone to be signed in. */
export function onSessionEnd(ask: AskToSignIn | undefined): void {
  askToSignIn = ask;
}

let expectedAccount: string | undefined;

/** Whom this tab shows as signed in. The server refuses its calls if the cookie is another's. */
export function expectAccount(id: string | undefined): void {
  expectedAccount = id;
}

const signsIn = ({ body }: RequestInit): boolean =>
  typeof body === "string" && body.includes('"cookie":true');

async function fetchAsExpected(url: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  if (expectedAccount && !signsIn(init)) headers.set("x-expected-account", expectedAccount);
  const response = await fetchAfterLogout(url, { ...init, headers });
  if (response.ok && signsIn(init)) expectAccount(undefined);
  return response;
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
  const isRead = init.method === "GET";
  // This call is how the pages learn who is signed in, so its 401 is an answer.
  if (isRead && url.endsWith("/api/v1/me")) return fetchAfterLogout(url, init);
  const response = await fetchAsExpected(url, init);
  if (!(await saysSessionEnded(response))) return response;

  const isBack = askToSignIn?.(isRead ? "read" : "write");
  // A call with a time limit, such as a scan, is of no use later.
  if (init.signal) return response;
  return (await isBack) ? fetchAsExpected(url, init) : response;
}
