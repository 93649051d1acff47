import { scryptSync } from "node:crypto";
import { person } from "../support/fixtures.ts";
import { stranger } from "../support/http.ts";

export const PASSWORD = "a made-up password";

/** A hash names its own cost, so this one is checked in no time. */
const CHEAP_HASH = `scrypt$2$1$1$salt$${scryptSync(PASSWORD, "salt", 32, { N: 2, r: 1, p: 1 }).toString("base64url")}`;

/** A `person` who also has a password. */
export const member = (more) => person({ passwordHash: CHEAP_HASH, ...more });

export const logIn = ({ email }, password = PASSWORD) =>
  stranger.post("/api/v1/auth/login", { email, password });
