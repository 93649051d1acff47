import jwt from "@tsndr/cloudflare-worker-jwt";
import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import * as z from "zod";
import type { Runtime } from "./runtime.ts";
import { deriveKey } from "./secrets.ts";
import type { Settings } from "./settings.ts";
import { SECOND } from "./time.ts";

type Signer = Pick<Runtime, "settings" | "now">;

export interface SignedTokenKind<Claims> {
  sign(runtime: Signer, claims: Claims, expiresAt: number): Promise<string>;
  verify(runtime: Signer, token: string): Promise<Claims | "expired" | "invalid">;
}

/** Each purpose has a key of its own, which makes its tokens useless for any other. */
function keyOf(purpose: string): (settings: Settings) => Promise<CryptoKey> {
  const keys = new WeakMap<Settings, CryptoKey>();
  return async (settings) => {
    const key =
      keys.get(settings) ??
      (await crypto.subtle.importKey(
        "raw",
        deriveKey(settings, `token:${purpose}`),
        { name: "HMAC", hash: "SHA-256" },
        false,
        ["sign", "verify"],
      ));
    keys.set(settings, key);
    return key;
  };
}

function timeClaims(now: number, expiresAt: number): { iat: number; exp: number } {
  return { iat: Math.floor(now / SECOND), exp: Math.ceil(expiresAt / SECOND) };
}

/** The library ignores a fourth part, and white space in the signature. */
const THREE_PARTS = /^[\w-]+\.[\w-]+\.[\w-]+$/;

const lifetimeSchema = z.object({ exp: z.number(), nbf: z.number().default(0) });

/** A kind of small pass, such as a file URL or an unsubscribe link. It is an HS256 JWT. */
export function signedTokenKind<Claims extends object>(
  purpose: string,
  claimsSchema: z.ZodType<Claims>,
): SignedTokenKind<Claims> {
  const keyFor = keyOf(purpose);
  return {
    async sign({ settings, now }, claims, expiresAt) {
      const payload = { ...claims, ...timeClaims(now, expiresAt) };
      return jwt.sign<object>(payload, await keyFor(settings), "HS256");
    },

    async verify({ settings, now }, token) {
      if (!THREE_PARTS.test(token)) return "invalid";
      // The library's check of the time is off. It reads its own clock, takes a token with no
      // `exp`, and comes before the signature, so it would call a forgery expired.
      const verified = await jwt
        .verify(token, await keyFor(settings), {
          algorithm: "HS256",
          clockTolerance: Number.POSITIVE_INFINITY,
        })
        // It throws for a part that is not JSON.
        .catch(() => undefined);
      const lifetime = lifetimeSchema.safeParse(verified?.payload).data;
      if (!lifetime || now < lifetime.nbf * SECOND) return "invalid";
      if (now >= lifetime.exp * SECOND) return "expired";
      return claimsSchema.safeParse(verified?.payload).data ?? "invalid";
    },
  };
}

/** A kind of token that stands for a session: an access or a refresh token. It is an HS256 JWT. */
export function sessionTokenKind<Claims extends JWTPayload>(
  purpose: string,
  claimsSchema: z.ZodType<Claims>,
): SignedTokenKind<Claims> {
  const keyFor = keyOf(purpose);
  return {
    async sign({ settings, now }, claims, expiresAt) {
      return new SignJWT({ ...claims, ...timeClaims(now, expiresAt) })
        .setProtectedHeader({ alg: "HS256", typ: "JWT" })
        .sign(await keyFor(settings));
    },

    async verify({ settings, now }, token) {
      try {
        const { payload } = await jwtVerify(token, await keyFor(settings), {
          algorithms: ["HS256"],
          currentDate: new Date(now),
        });
        return claimsSchema.safeParse(payload).data ?? "invalid";
      } catch (error) {
        if (error instanceof errors.JWTExpired) return "expired";
        if (error instanceof errors.JOSEError) return "invalid";
        throw error;
      }
    },
  };
}
