import { eq } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { secretsMatch } from "../../../platform/secrets.ts";
import { allOf } from "../../../platform/sql.ts";
import { confirmationToken } from "../../features/applying/confirmation.ts";
import type { EventContext } from "../../kernel/context.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { accountIdAt } from "../../model/addresses/account.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  registrationMustStep,
  selectRegistrants,
  theRegistration,
} from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** Mails the link unless the address is confirmed. It is the path `path`, then the token. */
export function askToConfirmStep(runtime: Runtime, id: string, path: string): Step {
  const isDue = allOf(eq(registrations.id, id), eq(registrations.emailConfirmed, false));
  return mailRegistrantsStep(runtime, isDue, "confirm-registration", {
    order: { confirmAt: path },
  });
}

export async function confirmAddress(ctx: EventContext, id: string, token: string): Promise<void> {
  const scope = theRegistration(ctx.event, id);
  const [registrant] = await selectRegistrants(ctx, scope);
  if (!registrant || !secretsMatch(token, confirmationToken(ctx, registrant))) {
    throw linkRefusals.invalid_link();
  }
  if (registrant.emailConfirmed) return;
  await ctx.db.batch([
    registrationMustStep(
      id,
      eq(registrations.accountId, accountIdAt(registrant.email)),
      linkRefusals.invalid_link,
    ),
    changeRegistrationsStep(ctx, {
      action: "annotated",
      scope,
      when: eq(registrations.emailConfirmed, false),
      set: { emailConfirmed: true },
    }),
  ]);
}
