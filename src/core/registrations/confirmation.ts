// A link that vouches for the address on one registration. It opens no account, so unlike a
// one-time link it never expires and may be used again.
import { eq } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { deriveKey, secretsMatch } from "../../platform/secrets.ts";
import { allOf } from "../../platform/sql.ts";
import { accountIdAt } from "../accounts/ensure.ts";
import type { EventContext } from "../context.ts";
import { mailRegistrants } from "../mail/send.ts";
import { Refusal } from "../refusals.ts";
import { changeRegistrations } from "./change.ts";
import { type Registrant, registrationMust, selectRegistrants, theRegistration } from "./lookup.ts";
import { registrations } from "./tables.ts";

type Addressee = Pick<Registrant, "id" | "email">;

export function confirmationToken({ settings }: Runtime, { id, email }: Addressee): string {
  return deriveKey(settings, `confirmation:${id}:${email}`).toString("hex").slice(0, 32);
}

/** Mails the link unless the address is confirmed. It is the path `confirmAt`, then the token. */
export function askToConfirm(runtime: Runtime, id: string, confirmAt: string): Step {
  const isDue = allOf(eq(registrations.id, id), eq(registrations.emailConfirmed, false));
  return mailRegistrants(runtime, isDue, "confirm-registration", { order: { confirmAt } });
}

export async function confirmAddress(ctx: EventContext, id: string, token: string): Promise<void> {
  const scope = theRegistration(ctx.event, id);
  const [registrant] = await selectRegistrants(ctx, scope);
  if (!registrant || !secretsMatch(token, confirmationToken(ctx, registrant))) {
    throw new Refusal("invalid_link");
  }
  if (registrant.emailConfirmed) return;
  await ctx.db.batch([
    registrationMust(
      id,
      eq(registrations.accountId, accountIdAt(registrant.email)),
      "invalid_link",
    ),
    changeRegistrations(ctx, {
      action: "annotated",
      scope,
      when: eq(registrations.emailConfirmed, false),
      set: { emailConfirmed: true },
    }).steps,
  ]);
}
