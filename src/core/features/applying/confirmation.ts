// A link that vouches for the address on one registration. It opens no account, so unlike a
// one-time link it never expires and may be used again.

import type { Runtime } from "../../../platform/runtime.ts";
import { deriveKey } from "../../../platform/secrets.ts";
import type { Registrant } from "../../model/registrations/lookup.ts";

type Addressee = Pick<Registrant, "id" | "email">;

export function confirmationToken({ settings }: Runtime, { id, email }: Addressee): string {
  return deriveKey(settings, `confirmation:${id}:${email}`).toString("hex").slice(0, 32);
}
