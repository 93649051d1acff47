import { eq, gte, lt, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { deriveKey, digest } from "../../../platform/secrets.ts";
import { isTrustedOrigin, type TrustedOrigins } from "../../../platform/settings.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { deleteSome } from "../clean-up.ts";
import { found, invalidField } from "../refusals.ts";
import { linkRefusals } from "./refusals.ts";
import { links } from "./tables.ts";

/** What each kind of one-time link remembers. Its landing page is `/links/<purpose>`. */
interface LinkData {
  "verify-email": Record<string, never>;
  "change-email": { from: string; epoch: number };
  "reset-password": Record<string, never>;
  "sign-in": Record<string, never>;
  invitation: { roles: string[]; title?: string | undefined; inviterId: string; shown?: boolean };
  "guardian-consent": { registrationId: string; used?: boolean };
  "guardian-list": Record<string, never>;
}

export type LinkPurpose = keyof LinkData;

export type Link<Purpose extends LinkPurpose> = Omit<typeof links.$inferSelect, "data"> & {
  purpose: Purpose;
  data: LinkData[Purpose];
};

/** All that a mail job holds of a link. Without the deployment's secret it opens nothing. */
export interface LinkRef {
  id: string;
  purpose: LinkPurpose;
  page?: string | undefined;
}

interface NewLink<Purpose extends LinkPurpose> {
  purpose: Purpose;
  email: string;
  accountId?: string | SQL;
  eventId?: string | undefined;
  data: LinkData[Purpose];
  lifetimeMs: number;
  /** A page to open in place of Hackdesk's own, with `{}` where the token goes. */
  page?: string | undefined;
}

/** The token follows from the id, so a mail job can write it out without anyone storing it. */
export function linkToken({ settings }: Runtime, id: string): string {
  return deriveKey(settings, `link:${id}`).toString("hex").slice(0, 32);
}

/** The token rides in the fragment, which reaches no server log and no `Referer`. */
export function linkUrl(runtime: Runtime, { id, purpose, page }: LinkRef): string {
  return (page ?? ownPage(runtime, purpose)).replace("{}", linkToken(runtime, id));
}

export function ownPage({ settings }: Runtime, purpose: LinkPurpose): string {
  return `${settings.PUBLIC_URL}/links/${purpose}#token={}`;
}

/** A token may be mailed only to a page that the deployment trusts with it. */
export function isTrustedPage({ settings }: { settings: TrustedOrigins }, page: string): boolean {
  const origin = URL.parse(page)?.origin ?? "";
  return page.includes("{}") && page.startsWith(`${origin}/`) && isTrustedOrigin(settings, origin);
}

/** What the row of a new link is found by. */
export function mintLink(runtime: Runtime): { id: string; hash: string } {
  const id = newId(runtime.now);
  return { id, hash: digest(linkToken(runtime, id)) };
}

/**
 * Commit `step` and pass `ref` to `sendMailStep`. With `when`, the link is made only if it holds.
 */
export function planLink<Purpose extends LinkPurpose>(
  runtime: Runtime,
  { lifetimeMs, page, ...link }: NewLink<Purpose>,
  when: SQL = sql`true`,
): { ref: LinkRef; step: Step } {
  if (page !== undefined && !isTrustedPage(runtime, page)) {
    throw invalidField("page", "Must be an address at a trusted origin, with {} for the token.");
  }
  const { now } = runtime;
  const { id, hash } = mintLink(runtime);
  const values = { ...link, id, hash, createdAt: now, expiresAt: now + lifetimeMs };
  return {
    ref: { id, purpose: link.purpose, page },
    step: insertSelect(links, values, sql`where ${when}`),
  };
}

/** Finds a live link and changes nothing. A page may have labelled the token, as in `reset-...`. */
export async function readLink<Purpose extends LinkPurpose>(
  { db, now }: Runtime,
  purpose: Purpose,
  token: string,
): Promise<Link<Purpose>> {
  const hash = digest(token.replace(/^[a-z]+-/, ""));
  const [link] = await db
    .select()
    .from(links)
    .where(allOf(eq(links.hash, hash), eq(links.purpose, purpose), gte(links.expiresAt, now)));
  return found(link, linkRefusals.invalid_link) as Link<Purpose>;
}

/** Uses the link up. Of any number of batches that hold this step, one commits. */
export function spendLinkStep({ db }: Runtime, { id }: { id: string }): Step {
  return [
    guard(anyRow(links, eq(links.id, id)), linkRefusals.invalid_link()),
    db.delete(links).where(eq(links.id, id)),
  ];
}

export async function forgetExpiredLinks(runtime: Runtime): Promise<void> {
  await deleteSome(runtime, links, lt(links.expiresAt, runtime.now));
}
