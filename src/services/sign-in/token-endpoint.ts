import * as z from "zod";
import { callService } from "../http.ts";
import { type CodeGrant, REJECTION } from "./provider.ts";

export interface OAuthClient {
  service: string;
  tokenUrl: string;
  id: string;
  secret: string;
  headers?: Readonly<Record<string, string>>;
}

const failureSchema = z.object({ error: z.string() });

/** Any other error is the deployment's to put right, not the visitor's. */
const BAD_GRANT = ["invalid_grant", "bad_verification_code", "unverified_user_email"];

/** Asks a plain OAuth 2 token endpoint. GitHub's answers its errors with a 200. */
export function requestTokens<Reply>(
  client: OAuthClient,
  grant: CodeGrant | { refreshToken: string },
  reply: z.ZodType<Reply>,
): Promise<Reply> {
  const fields =
    "code" in grant
      ? {
          grant_type: "authorization_code",
          code: grant.code,
          redirect_uri: grant.callbackUrl,
          code_verifier: grant.verifier,
        }
      : { grant_type: "refresh_token", refresh_token: grant.refreshToken };
  return callService(client.service, {
    url: client.tokenUrl,
    headers: client.headers,
    form: { ...fields, client_id: client.id, client_secret: client.secret },
    secrets: [client.secret, "code" in grant ? grant.code : grant.refreshToken],
    reply,
    explain(body) {
      const message = failureSchema.safeParse(body).data?.error;
      if (message === undefined) return undefined;
      return { message, ...(BAD_GRANT.includes(message) && REJECTION) };
    },
  });
}

/** Trades a code, and returns the header that carries its access token. */
export async function bearerFor(
  client: OAuthClient,
  grant: CodeGrant,
): Promise<{ authorization: string }> {
  const tokens = await requestTokens(client, grant, z.object({ access_token: z.string() }));
  return { authorization: `Bearer ${tokens.access_token}` };
}
