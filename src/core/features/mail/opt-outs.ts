import { eq, not, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { signedTokenKind } from "../../../platform/signed-tokens.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { DAY } from "../../../platform/time.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { accountIdAt } from "../../model/addresses/account.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { DEPLOYMENT, mailOptOuts } from "./tables.ts";

/** Whose bulk mail someone stops: an event's, or with no event the deployment's own. */
export interface Subscriber {
  email: string;
  eventId?: string | null | undefined;
}

/** People unsubscribe from mail that is years old. */
const LINK_LASTS = 3650 * DAY;

const unsubscribeTokens = signedTokenKind(
  "unsubscribe",
  z.object({ email: z.string(), scope: z.string() }),
);

export interface UnsubscribeLinks {
  /** For people: a page that asks first. */
  page: string;
  /** For mail programs, which post to it as RFC 8058 says. */
  oneClick: string;
}

export async function unsubscribeLinks(
  signer: Pick<Runtime, "settings" | "now">,
  { email, eventId }: Subscriber,
): Promise<UnsubscribeLinks> {
  const claims = { email, scope: eventId ?? DEPLOYMENT };
  const token = await unsubscribeTokens.sign(signer, claims, signer.now + LINK_LASTS);
  const site = signer.settings.PUBLIC_URL;
  return {
    page: `${site}/links/unsubscribe#token=${token}`,
    oneClick: `${site}/api/v1/unsubscribe?token=${token}`,
  };
}

function theOptOut(email: string | SQLWrapper, eventId: Subscriber["eventId"] | SQLWrapper): SQL {
  return allOf(eq(mailOptOuts.email, email), eq(mailOptOuts.scope, eventId ?? DEPLOYMENT));
}

/** Whether the address has unsubscribed, for use inside a statement. */
export function hasOptedOut(
  email: string | SQLWrapper,
  eventId: Subscriber["eventId"] | SQLWrapper,
): SQL {
  return anyRow(mailOptOuts, theOptOut(email, eventId));
}

export function optOutStep({ db, now }: Runtime, { email, eventId }: Subscriber): Step {
  return db
    .insert(mailOptOuts)
    .values({ email, scope: eventId ?? DEPLOYMENT, createdAt: now })
    .onConflictDoNothing();
}

/** Only for someone who has shown that the address is theirs. */
function optBackInStep({ db }: Runtime, { email, eventId }: Subscriber): Step {
  return db.delete(mailOptOuts).where(theOptOut(email, eventId));
}

async function holderOf(runtime: Runtime, token: string): Promise<Subscriber> {
  const claims = await unsubscribeTokens.verify(runtime, token);
  if (typeof claims === "string") throw linkRefusals.invalid_link();
  return { email: claims.email, eventId: claims.scope };
}

/** The token is all that the caller needs. Using it twice does no harm. */
export async function unsubscribe(runtime: Runtime, token: string): Promise<void> {
  const holder = await holderOf(runtime, token);
  const isNews = not(hasOptedOut(holder.email, holder.eventId));
  await runtime.db.batch([
    accountChangedStep(runtime, sql`(select ${accountIdAt(holder.email)} where ${isNews})`),
    optOutStep(runtime, holder),
  ]);
}

/** Undoes `unsubscribe`, with the same token. */
export async function resubscribe(runtime: Runtime, token: string): Promise<void> {
  const holder = await holderOf(runtime, token);
  await runtime.db.batch([
    throttleStep(runtime, LIMITS.resubscriptionsOfAddress, holder.email),
    optBackInStep(runtime, holder),
    accountChangedStep(runtime, accountIdAt(holder.email)),
  ]);
}
