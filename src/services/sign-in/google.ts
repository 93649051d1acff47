import { createLocalJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { commaSeparated } from "../../platform/settings.ts";
import { MINUTE, SECOND } from "../../platform/time.ts";
import { callService } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import {
  authorizationQuery,
  type Person,
  type Provider,
  rejection,
  roleScope,
  withQuery,
} from "./provider.ts";
import { requestTokens } from "./token-endpoint.ts";

const ISSUER = "https://accounts.google.com";

export const GOOGLE = "google";

export const google = defineService({
  name: "Google",
  purpose: "Signing in with Google, in a browser or with an ID token.",
  settings: z.object({
    GOOGLE_CLIENT_ID: z.string(),
    /** Only the browser flow needs it. */
    GOOGLE_CLIENT_SECRET: z.string().optional(),
    /** Further clients, such as a phone app, whose ID tokens are taken. */
    GOOGLE_OTHER_CLIENT_IDS: commaSeparated,
    GOOGLE_STAFF_DOMAIN: z.string().toLowerCase().optional(),
    GOOGLE_STAFF_ROLE: z.string().default("organizer"),
    GOOGLE_ROLE_SCOPE: roleScope,
    GOOGLE_AUTHORIZE_URL: baseUrl(`${ISSUER}/o/oauth2/v2/auth`),
    GOOGLE_TOKEN_URL: baseUrl("https://oauth2.googleapis.com/token"),
    GOOGLE_KEYS_URL: baseUrl("https://www.googleapis.com/oauth2/v3/certs"),
  }),
});

const claimsSchema = z.object({
  sub: z.string().min(1),
  email: z.string().optional(),
  email_verified: z.union([z.boolean(), z.stringbool()]).default(false),
  hd: z.string().toLowerCase().optional(),
  given_name: z.string().optional(),
  family_name: z.string().optional(),
  nonce: z.string().optional(),
});

let known: { url: string; find: JWTVerifyGetKey; fetchedAt: number; until: number } | undefined;

async function fetchKeys(url: string): Promise<JWTVerifyGetKey> {
  let maxAge = 0;
  const keys = await callService(google.name, {
    url,
    reply: z.object({ keys: z.array(z.looseObject({ kty: z.string() })) }),
    explain(_, { headers }) {
      maxAge = Number(/max-age=(\d+)/.exec(headers.get("cache-control") ?? "")?.[1] ?? 0);
      return undefined;
    },
  });
  const fetchedAt = Date.now();
  known = { url, find: createLocalJWKSet(keys), fetchedAt, until: fetchedAt + maxAge * SECOND };
  return known.find;
}

/** Keys rotate, so an unknown one is looked for again, though not for every token that names one. */
function keysAt(url: string): JWTVerifyGetKey {
  return async (header, token) => {
    const cached = known?.url === url && Date.now() < known.until ? known : undefined;
    try {
      if (cached) return await cached.find(header, token);
    } catch (error) {
      if (cached && Date.now() < cached.fetchedAt + MINUTE) throw error;
    }
    return (await fetchKeys(url))(header, token);
  };
}

/** Checks an ID token's signature, issuer, audience and expiry, and `nonce` if one was sent. */
export async function readGoogleIdToken(env: Env, token: string, nonce?: string): Promise<Person> {
  const settings = google.settings(env);
  const { payload } = await jwtVerify(token, keysAt(settings.GOOGLE_KEYS_URL), {
    algorithms: ["RS256"],
    issuer: [ISSUER, new URL(ISSUER).host],
    audience: [settings.GOOGLE_CLIENT_ID, ...settings.GOOGLE_OTHER_CLIENT_IDS],
    requiredClaims: ["exp"],
  }).catch((error: unknown) => {
    throw error instanceof errors.JOSEError ? rejection(google.name, error.message) : error;
  });
  const claims = claimsSchema.safeParse(payload).data;
  if (!claims) throw rejection(google.name, "the ID token's claims are not as expected");
  if (nonce !== undefined && claims.nonce !== nonce) {
    throw rejection(google.name, "the ID token has another nonce");
  }

  // Anyone can make a Google account on another provider's address, which may since have moved on.
  const isHosted = claims.email_verified && claims.hd !== undefined;
  const isStaff = isHosted && claims.hd === settings.GOOGLE_STAFF_DOMAIN;
  return {
    issuer: ISSUER,
    subject: claims.sub,
    email: claims.email,
    vouched: isHosted || /@gmail\.com$/i.test(claims.email ?? ""),
    answers: { firstName: claims.given_name, lastName: claims.family_name },
    roles: isStaff ? [{ role: settings.GOOGLE_STAFF_ROLE, scope: settings.GOOGLE_ROLE_SCOPE }] : [],
  };
}

const browserFlow = defineService({
  name: google.name,
  purpose: "Google's browser flow.",
  settings: z.object({ GOOGLE_CLIENT_SECRET: z.string() }),
});

export function googleProvider(env: Env): Provider {
  const settings = google.settings(env);
  const client = {
    service: google.name,
    tokenUrl: settings.GOOGLE_TOKEN_URL,
    id: settings.GOOGLE_CLIENT_ID,
    secret: browserFlow.settings(env).GOOGLE_CLIENT_SECRET,
  };
  return {
    name: GOOGLE,
    label: google.name,
    authorizationUrl: async (request) =>
      withQuery(settings.GOOGLE_AUTHORIZE_URL, {
        ...authorizationQuery(request, client.id, "openid email profile"),
        nonce: request.nonce,
      }),
    async exchange(grant) {
      const tokens = await requestTokens(client, grant, z.object({ id_token: z.string() }));
      return readGoogleIdToken(env, tokens.id_token, grant.nonce);
    },
  };
}
