import { eq, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import type { Person } from "../../../services/sign-in/provider.ts";
import type { Context } from "../../kernel/context.ts";
import { profileSchema } from "../accounts/fields.ts";
import { accounts } from "../accounts/tables.ts";
import { followProvidedRolesStep } from "./provided-roles.ts";
import { identityRefusals } from "./refusals.ts";
import { type Identity, identities } from "./tables.ts";

/** A person as one provider knows them. */
export interface Arrival {
  provider: string;
  person: Person;
}

export function isIdentity({ provider, person }: Arrival): SQL {
  return allOf(
    eq(identities.provider, provider),
    eq(identities.issuer, person.issuer),
    eq(identities.subject, person.subject),
  );
}

export const addressOf = ({ email }: Person): string | undefined =>
  emailAddress.safeParse(email).data;

/** Those of the provider's answers that a profile can hold. */
function profileOf({ answers }: Person): object {
  const fitting = Object.entries(answers).filter(
    ([key, value]) => value && profileSchema.safeParse({ [key]: value }).success,
  );
  return Object.fromEntries(fitting);
}

/**
 * Stores the identity on the account, fills the blanks of its profile and follows the provider's
 * roles. It refuses an identity that opens another account.
 */
export function attachIdentityStep(
  ctx: Context,
  accountId: string | SQL,
  arrival: Arrival,
  known: Identity | undefined,
): Step {
  const { db, now } = ctx;
  const { provider, person } = arrival;
  const { issuer, subject, roles } = person;
  const id = known?.id ?? newId(now);
  const latest = { email: addressOf(person) ?? null, roles, usedAt: now };
  const profile = sql`json_patch(${JSON.stringify(profileOf(person))}, ${accounts.profile})`;
  return [
    db
      .insert(identities)
      .values({ ...latest, id, accountId, provider, issuer, subject, createdAt: now })
      .onConflictDoUpdate({
        target: [identities.provider, identities.issuer, identities.subject],
        set: latest,
      }),
    guard(
      anyRow(identities, isIdentity(arrival), eq(identities.accountId, accountId)),
      identityRefusals.identity_taken(),
    ),
    // Only once, so that what its owner removes stays removed.
    !known && db.update(accounts).set({ profile }).where(eq(accounts.id, accountId)),
    followProvidedRolesStep(ctx, accountId, known ?? { id, provider, roles: [] }, roles),
  ];
}
