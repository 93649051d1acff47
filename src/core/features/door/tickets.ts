import { createHmac } from "node:crypto";
import * as z from "zod";
import { deriveKey, digest, secretsMatch } from "../../../platform/secrets.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, authorizeOver } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { loadRegistrantUnchecked, requireOwn } from "../../model/registrations/lookup.ts";
import type { Registration } from "../../model/registrations/tables.ts";

type Holder = Pick<Registration, "id" | "accountId" | "kind">;

/** The member names are fixed by scanners already in use, which read the first two alone. */
const claimsSchema = z.object({ userID: z.string(), userType: z.string(), signature: z.string() });

type Claims = z.output<typeof claimsSchema>;

const MAC_BYTES = 16;

// Not a JWT: one would triple the text, and a dense QR code scans badly from a cracked phone.
function sign(ctx: EventContext, registrationId: string, userID: string, userType: string): string {
  const mac = createHmac("sha256", deriveKey(ctx.settings, "ticket"))
    .update(JSON.stringify([ctx.event.id, registrationId, userID, userType]))
    .digest();
  return `${registrationId}.${mac.subarray(0, MAC_BYTES).toString("base64url")}`;
}

function claimsOf(ctx: EventContext, { id, accountId, kind }: Holder): Claims {
  const [userID, userType] = kind === HACKER ? [accountId, "User"] : [id, "ExternalUser"];
  return { userID, userType, signature: sign(ctx, id, userID, userType) };
}

export interface Ticket {
  registrationId: string;
  /** What the QR code holds. It names a person and no status, so it never changes. */
  text: string;
}

export function ticketOf(ctx: EventContext, holder: Holder): Ticket {
  authorizeOver(ctx, "tickets:read", holder.accountId);
  return { registrationId: holder.id, text: JSON.stringify(claimsOf(ctx, holder)) };
}

export function getOwnTicket(ctx: EventContext, kind?: string): Ticket {
  authorize(ctx, self("tickets:read"));
  return ticketOf(ctx, requireOwn(ctx, kind));
}

export async function getTicket(ctx: EventContext, registrationId: string): Promise<Ticket> {
  authorize(ctx, all("tickets:read"));
  return ticketOf(ctx, await loadRegistrantUnchecked(ctx, registrationId));
}

/** Lets a device recognise a ticket without being able to make one. */
export function ticketDigest(ctx: EventContext, holder: Holder): string {
  return digest(claimsOf(ctx, holder).signature);
}

/** Whether text is meant as a ticket, sound or not. No linked code may look like one. */
export function looksLikeTicket(text: string): boolean {
  return /^\s*\{.*"userID"/s.test(text);
}

/** The registration that a ticket of this event names, or nothing for any other text. */
export function verifyTicket(ctx: EventContext, text: string): string | undefined {
  let claims: Claims;
  try {
    claims = claimsSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
  const [registrationId = ""] = claims.signature.split(".");
  const expected = sign(ctx, registrationId, claims.userID, claims.userType);
  return secretsMatch(claims.signature, expected) ? registrationId : undefined;
}
