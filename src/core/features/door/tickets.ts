import { createHmac } from "node:crypto";
import * as z from "zod";
import { deriveKey, digest, secretsMatch } from "../../../platform/secrets.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { loadRegistrantUnchecked, requireOwn } from "../../model/registrations/lookup.ts";
import type { Registration } from "../../model/registrations/tables.ts";

type Holder = Pick<Registration, "id" | "accountId" | "kind" | "ticketSerial">;

/** The member names are fixed by scanners already in use, which read the first two alone. */
const claimsSchema = z.object({ userID: z.string(), userType: z.string(), signature: z.string() });

type Claims = z.output<typeof claimsSchema>;

/** Which ticket of which registration. It counts only while `serial` is the registration's. */
export interface Issue {
  id: string;
  serial: number;
}

const MAC_BYTES = 16;

// Not a JWT: one would triple the text, and a dense QR code scans badly from a cracked phone.
function sign(ctx: EventContext, { id, serial }: Issue, userID: string, userType: string): string {
  // A registration's first ticket has no serial in it.
  const later = serial === 0 ? [] : [serial];
  const mac = createHmac("sha256", deriveKey(ctx.settings, "ticket"))
    .update(JSON.stringify([ctx.event.id, id, userID, userType, ...later]))
    .digest();
  return [id, mac.subarray(0, MAC_BYTES).toString("base64url"), ...later].join(".");
}

function claimsOf(ctx: EventContext, { id, accountId, kind, ticketSerial }: Holder): Claims {
  const [userID, userType] = kind === HACKER ? [accountId, "User"] : [id, "ExternalUser"];
  return { userID, userType, signature: sign(ctx, { id, serial: ticketSerial }, userID, userType) };
}

export interface Ticket {
  registrationId: string;
  /** What the QR code holds. It names a person and no status, so no decision changes it. */
  text: string;
}

export function ticketOf(ctx: EventContext, holder: Holder): Ticket {
  const isInReach = ctx.own.some(({ id }) => id === holder.id);
  authorize(ctx, (isInReach ? self : all)("tickets:read"));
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

/** What a ticket of this event names, or nothing for any other text. */
export function verifyTicket(ctx: EventContext, text: string): Issue | undefined {
  let claims: Claims;
  try {
    claims = claimsSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
  const [id = "", , serial = 0] = claims.signature.split(".");
  const issue = { id, serial: Number(serial) || 0 };
  const expected = sign(ctx, issue, claims.userID, claims.userType);
  return secretsMatch(claims.signature, expected) ? issue : undefined;
}
