import { randomBytes, scryptSync, timingSafeEqual } from "node:crypto";

/** A larger N does not fit an isolate that requests share, so p carries the cost instead. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;

function derive(password: string, salt: string, cost: typeof COST): Buffer {
  // Keyboards differ in how they compose an accented letter.
  return scryptSync(password.normalize("NFKC"), salt, KEY_BYTES, cost);
}

function serialise(salt: string, key: Buffer): string {
  return ["scrypt", COST.N, COST.r, COST.p, salt, key.toString("base64url")].join("$");
}

/** `scrypt$N$r$p$salt$key`: a hash keeps working when the cost of new ones changes. */
export function hashPassword(password: string): string {
  const salt = randomBytes(16).toString("base64url");
  return serialise(salt, derive(password, salt, COST));
}

/** Takes as long where there is no hash, so that the wait does not tell who has an account. */
export function passwordMatches(password: string, hash: string | null | undefined): boolean {
  const stored = hash ?? serialise("decoy", Buffer.alloc(KEY_BYTES));
  const [, N, r, p, salt = "", key = ""] = stored.split("$");
  const derived = derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, "base64url")) && stored === hash;
}
