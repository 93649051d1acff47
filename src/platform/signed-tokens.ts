import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import type * as z from "zod";
import type { Runtime } from "./runtime.ts";
import { deriveKey } from "./secrets.ts";
import type { Settings } from "./settings.ts";
import { SECOND } from "./time.ts";

type Signer = Pick<Runtime, "settings" | "now">;

export interface SignedTokenKind<Claims> {
  sign(runtime: Signer, claims: Claims, expiresAt: number): Promise<string>;
  verify(runtime: Signer, token: string): Promise<Claims | "expired" | "invalid">;
}

/** A kind of JWT with a key of its own, which makes it useless as any other kind. */
export function signedTokenKind<Claims extends JWTPayload>(
  purpose: string,
  claimsSchema: z.ZodType<Claims>,
): SignedTokenKind<Claims> {
  const keys = new WeakMap<Settings, CryptoKey>();

  async function keyFor(settings: Settings): Promise<CryptoKey> {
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
  }

  return {
    async sign({ settings, now }, claims, expiresAt) {
      return new SignJWT(claims)
        .setProtectedHeader({ alg: "HS256", typ: "JWT" })
        .setIssuedAt(Math.floor(now / SECOND))
        .setExpirationTime(Math.ceil(expiresAt / SECOND))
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
