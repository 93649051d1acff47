import * as oauth from "oauth4webapi";
import type { Env } from "../../platform/bindings.ts";
import { ServiceError } from "../../platform/errors.ts";
import { HOUR } from "../../platform/time.ts";
import { failureOf, fetchFromService } from "../http.ts";
import { isLoopback, type OidcSettings, oidcService } from "./oidc-settings.ts";
import {
  authorizationQuery,
  type Person,
  type Provider,
  rejection,
  withQuery,
} from "./provider.ts";

type Claims = Readonly<Record<string, unknown>>;

const discovered = new Map<string, { server: oauth.AuthorizationServer; until: number }>();

/**
 * oauth4webapi's own also escapes `-`, `_` and `.`, which some providers then fail to undo. Left as
 * they are, those read the same to a provider that decodes and to one that does not.
 */
function plainBasic(secret: string): oauth.ClientAuth {
  return (_server, client, _body, headers) => {
    const pair = [client.client_id, secret].map(encodeURIComponent).join(":");
    headers.set("authorization", `Basic ${btoa(pair)}`);
  };
}

/** A claim by its name, or else by a dotted path such as `realm_access.roles`. */
function claimAt(claims: Claims, name: string): unknown {
  const step = (value: unknown, key: string): unknown => (value as Claims | undefined)?.[key];
  return claims[name] ?? name.split(".").reduce(step, claims);
}

function personOf(settings: OidcSettings, id: oauth.JsonObject, info: Claims): Person {
  const claims = { ...id, ...info };
  // The flag must come from where the address came from.
  const { email, email_verified: verified } = info.email === undefined ? id : info;
  const groups = [claimAt(claims, settings.GROUPS_CLAIM)].flat();
  const roles = settings.ROLES.filter(({ group }) => groups.includes(group));
  return {
    issuer: new URL(settings.ISSUER).href,
    subject: String(claims.sub),
    email: typeof email === "string" ? email : undefined,
    vouched: String(verified ?? settings.TRUST_EMAIL) === "true",
    answers: { firstName: claims.given_name, lastName: claims.family_name },
    roles: roles.map(({ role }) => ({ role, scope: settings.ROLE_SCOPE })),
  };
}

/** The library's errors carry the replies that caused them, tokens and all, so none is passed on. */
function translated(service: string, error: unknown): unknown {
  const broken = (message: string): ServiceError =>
    new ServiceError(service, message, { retryable: false });
  if (error instanceof oauth.ResponseBodyError) {
    const said = `answered ${error.status}: ${error.error.slice(0, 100)}`;
    return error.error === "invalid_grant" ? rejection(service, said) : broken(said);
  }
  if (error instanceof oauth.WWWAuthenticateChallengeError) {
    return broken(`answered ${error.status} to our credentials`);
  }
  if (error instanceof oauth.UnsupportedOperationError) return broken(error.message);
  if (!(error instanceof oauth.OperationProcessingError)) return error;
  const isAboutTheGrant = [oauth.JWT_CLAIM_COMPARISON, oauth.JWT_TIMESTAMP_CHECK];
  return isAboutTheGrant.includes(error.code ?? "")
    ? rejection(service, error.message)
    : broken(error.message);
}

export function oidcProvider(env: Env, name: string): Provider {
  const settings = oidcService(name).settings(env);
  const { ISSUER, CLIENT_ID, CLIENT_SECRET, AUTH_METHOD, LABEL: label = name } = settings;
  const client = { client_id: CLIENT_ID };
  const http = {
    [oauth.allowInsecureRequests]: isLoopback(ISSUER),
    async [oauth.customFetch](url: string, init: RequestInit): Promise<Response> {
      const response = await fetchFromService(label, url, init);
      const failure = failureOf(response);
      if (failure.retryable) throw new ServiceError(label, `answered ${response.status}`, failure);
      return response;
    },
  };

  async function discover(): Promise<oauth.AuthorizationServer> {
    const known = discovered.get(ISSUER);
    if (known && known.until > Date.now()) return known.server;
    const issuer = new URL(ISSUER);
    const response = await oauth.discoveryRequest(issuer, http);
    const server = await oauth.processDiscoveryResponse(issuer, response);
    discovered.set(ISSUER, { server, until: Date.now() + HOUR });
    return server;
  }

  function atServer<Result>(
    work: (server: oauth.AuthorizationServer) => Result | Promise<Result>,
  ): Promise<Result> {
    return discover()
      .then(work)
      .catch((error: unknown) => Promise.reject(translated(label, error)));
  }

  function credentials(server: oauth.AuthorizationServer): oauth.ClientAuth {
    if (CLIENT_SECRET === undefined) return oauth.None();
    const takesBasic =
      server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") ?? true;
    const method = AUTH_METHOD ?? (takesBasic ? "client_secret_basic" : "client_secret_post");
    return (method === "client_secret_basic" ? plainBasic : oauth.ClientSecretPost)(CLIENT_SECRET);
  }

  async function personBehind(
    server: oauth.AuthorizationServer,
    tokens: oauth.TokenEndpointResponse,
    knownSubject?: string,
  ): Promise<Person> {
    const id = oauth.getValidatedIdTokenClaims(tokens);
    const sub = knownSubject ?? id?.sub;
    if (sub === undefined || (id && id.sub !== sub)) throw rejection(label, "names someone else");
    const reply =
      server.userinfo_endpoint &&
      (await oauth.userInfoRequest(server, client, tokens.access_token, http));
    const info = reply ? await oauth.processUserInfoResponse(server, client, sub, reply) : {};
    return { ...personOf(settings, { ...id, sub }, info), refreshToken: tokens.refresh_token };
  }

  return {
    name,
    label,

    authorizationUrl: (request) =>
      atServer(({ authorization_endpoint: endpoint }) => {
        if (!endpoint) throw new oauth.UnsupportedOperationError("has no authorization endpoint");
        return withQuery(endpoint, {
          ...authorizationQuery(request, CLIENT_ID, settings.SCOPES),
          nonce: request.nonce,
          // OpenID Connect has a provider ignore `offline_access` without it.
          prompt: settings.SCOPES.includes("offline_access") ? "consent" : undefined,
        });
      }),

    exchange: ({ code, iss, callbackUrl, verifier = "", nonce }) =>
      atServer(async (server) => {
        if (iss !== undefined && iss !== server.issuer) {
          throw rejection(label, "the callback came from another issuer");
        }
        // The caller has matched the state, and a front end's page may not pass `iss` on.
        const answer = new URLSearchParams({ code, iss: server.issuer });
        const response = await oauth.authorizationCodeGrantRequest(
          server,
          client,
          credentials(server),
          oauth.validateAuthResponse(server, client, answer, oauth.expectNoState),
          callbackUrl,
          verifier,
          http,
        );
        const tokens = await oauth.processAuthorizationCodeResponse(server, client, response, {
          expectedNonce: nonce,
          requireIdToken: true,
        });
        return personBehind(server, tokens);
      }),

    recheck: (refreshToken, subject, keep) =>
      atServer(async (server) => {
        const auth = credentials(server);
        const reply = await oauth.refreshTokenGrantRequest(
          server,
          client,
          auth,
          refreshToken,
          http,
        );
        const tokens = await oauth.processRefreshTokenResponse(server, client, reply);
        if (tokens.refresh_token) await keep(tokens.refresh_token);
        return personBehind(server, tokens, subject);
      }),

    revoke: (refreshToken) =>
      atServer(async (server) => {
        if (!server.revocation_endpoint) return;
        await oauth.processRevocationResponse(
          await oauth.revocationRequest(server, client, credentials(server), refreshToken, http),
        );
      }),

    // With no `id_token_hint`, which would put one of the provider's tokens into a reply.
    endSessionUrl: (redirectTo) =>
      atServer(
        ({ end_session_endpoint: endpoint }) =>
          endpoint &&
          withQuery(endpoint, { client_id: CLIENT_ID, post_logout_redirect_uri: redirectTo }),
      ),
  };
}
