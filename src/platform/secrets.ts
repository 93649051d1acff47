import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import type { Settings } from "./settings.ts";

/** 32 bytes that serve one purpose only, so nothing made for one purpose passes for another. */
export function deriveKey(settings: Settings, purpose: string): Buffer {
  return createHmac("sha256", settings.HACKDESK_SECRET).update(purpose).digest();
}

export function randomSecret(bytes = 32): string {
  return randomBytes(bytes).toString("base64url");
}

/** How a random secret is stored. It has too much entropy to need a slow hash. */
export function digest(secret: string | Uint8Array): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function secretsMatch(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(digest(given)), Buffer.from(digest(expected)));
}
