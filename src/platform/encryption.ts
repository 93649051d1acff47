import { CompactEncrypt, compactDecrypt, errors } from "jose";
import { deriveKey } from "./secrets.ts";
import type { Settings } from "./settings.ts";

const keyFor = (settings: Settings, purpose: string): Uint8Array =>
  deriveKey(settings, `encryption:${purpose}`);

/** For a secret that Hackdesk must read again, and so cannot store as a hash. */
export function encrypt(settings: Settings, purpose: string, text: string): Promise<string> {
  return new CompactEncrypt(new TextEncoder().encode(text))
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .encrypt(keyFor(settings, purpose));
}

/** Nothing if it was encrypted for another purpose, or before `HACKDESK_SECRET` changed. */
export async function decrypt(
  settings: Settings,
  purpose: string,
  stored: string,
): Promise<string | undefined> {
  try {
    const { plaintext } = await compactDecrypt(stored, keyFor(settings, purpose));
    return new TextDecoder().decode(plaintext);
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
}
