import { createHash } from "node:crypto";
import * as z from "zod";
import { ServiceError } from "../../platform/errors.ts";

/** Where a role that a provider gives is bound: at the current event, or for the deployment. */
export const roleScope = z.enum(["event", "deployment"]).default("event");

export interface ProvidedRole {
  role: string;
  scope: z.output<typeof roleScope>;
}

/** What a provider says of the person who signed in. */
export interface Person {
  /** Who assigned `subject`. A provider's name may later be pointed at another issuer. */
  issuer: string;
  subject: string;
  email: string | undefined;
  /** The provider answers for the address being theirs. */
  vouched: boolean;
  /** By the keys of the common questions. Not yet validated. */
  answers: Readonly<Record<string, unknown>>;
  roles: ProvidedRole[];
  /** What `recheck` and `revoke` take. */
  refreshToken?: string | undefined;
}

/** The secrets that tie a code to the request that asked for it. */
export interface Proofs {
  verifier: string;
  nonce: string;
}

export interface AuthorizationRequest extends Proofs {
  callbackUrl: string;
  state: string;
}

export interface CodeGrant extends Partial<Proofs> {
  code: string;
  callbackUrl: string;
  /** The callback's `iss` parameter, where it was passed on. */
  iss?: string | undefined;
}

export interface Provider {
  name: string;
  label: string;
  /** Its answers are enough to start an application with. */
  fillsApplication?: true;
  /** It may be sent a code that no flow of ours asked for. */
  takesBareCode?: true;
  authorizationUrl(request: AuthorizationRequest): Promise<string>;
  exchange(grant: CodeGrant): Promise<Person>;
  /** `keep` is given a new refresh token at once: the old one is spent, whatever fails afterwards. */
  recheck?(
    refreshToken: string,
    subject: string,
    keep: (renewed: string) => Promise<void>,
  ): Promise<Person>;
  revoke?(refreshToken: string): Promise<void>;
  endSessionUrl?(redirectTo: string | undefined): Promise<string | undefined>;
}

const REJECTED = "rejected";

/** Spread into an `Explanation`: the service is well, and the code or token is no good. */
export const REJECTION = { retryable: false, reason: REJECTED } as const;

export function rejection(service: string, message: string): ServiceError {
  return new ServiceError(service, message, REJECTION);
}

export function isRejection(error: unknown): error is ServiceError {
  return error instanceof ServiceError && error.failure.reason === REJECTED;
}

export function withQuery(url: string, query: Record<string, string | undefined>): string {
  const target = new URL(url);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) target.searchParams.set(name, value);
  }
  return target.href;
}

/** The parameters that every provider's authorization page takes. */
export function authorizationQuery(
  { callbackUrl, state, verifier }: AuthorizationRequest,
  clientId: string,
  scope: string,
): Record<string, string> {
  return {
    response_type: "code",
    client_id: clientId,
    redirect_uri: callbackUrl,
    scope,
    state,
    code_challenge: createHash("sha256").update(verifier).digest("base64url"),
    code_challenge_method: "S256",
  };
}
