import { MINUTE } from "../../src/platform/time.ts";
import { type Client, createClient, type Output } from "../../src/sdk/index.ts";

type Tokens = Output<"logIn">;

/** A client that stays signed in, however long the season takes. */
export function signedIn(baseUrl: string, first: Tokens): Client {
  async function renew(tokens: Tokens): Promise<Tokens> {
    if (Date.parse(tokens.accessTokenExpiresAt) > Date.now() + MINUTE) return tokens;
    return createClient({ baseUrl }).refreshSession({
      body: { refreshToken: tokens.refreshToken ?? "" },
    });
  }
  // Renewals wait for each other, because a refresh token that is used twice ends its session.
  let latest = Promise.resolve(first);
  async function token(): Promise<string> {
    latest = latest.then(renew);
    return (await latest).accessToken;
  }
  return createClient({ baseUrl, token });
}
