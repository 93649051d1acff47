import { applyingRefusals } from "../../core/features/applying/refusals.ts";
import type { Card } from "../../core/for-compat/hackerapi/cards.ts";
import { refusals } from "../../core/kernel/refusals.ts";

/** The role behind each account type, highest first. A sponsor's type is its binding's title. */
export const ROLE_OF_TYPE = {
  Staff: "admin",
  Hackboard: "organizer",
  SponsorT1: "sponsor",
  SponsorT2: "sponsor",
  SponsorT3: "sponsor",
  SponsorT4: "sponsor",
  SponsorT5: "sponsor",
  Volunteer: "volunteer",
  Hacker: "hacker",
} as const;

export type AccountType = keyof typeof ROLE_OF_TYPE;

export const ACCOUNT_TYPES = Object.keys(ROLE_OF_TYPE) as [AccountType, ...AccountType[]];

interface Held {
  role: string;
  title?: string | null;
}

/** A role's name in this API. */
export function nameOf({ role, title }: Held): string {
  const types = ACCOUNT_TYPES.filter((type) => ROLE_OF_TYPE[type] === role);
  return types.find((type) => type === title) ?? types[0] ?? role;
}

export function typeOf(roles: readonly Held[]): AccountType {
  const names = roles.filter((held) => nameOf(held) !== held.role).map(nameOf);
  return ACCOUNT_TYPES.find((type) => names.includes(type)) ?? "Hacker";
}

/** A hacker or sponsor record is made only for a confirmed account of that type. */
export function requireConfirmed(
  role: "hacker" | "sponsor",
  { proven, roles = [] }: { proven: boolean | undefined; roles: readonly Held[] | undefined },
): void {
  if (proven === false) throw applyingRefusals.email_not_verified();
  if (ROLE_OF_TYPE[typeOf(roles)] !== role) throw refusals.role_does_not_fit();
}

export function phoneNumberOf({ phone = "" }: Card["details"]): number | undefined {
  const digits = String(phone).replace(/\D/g, "");
  return digits ? Number(digits) : undefined;
}

export function accountOf({
  id,
  email,
  details,
  proven,
  roles,
}: Pick<Card, "id" | "email" | "details" | "proven" | "roles">): object {
  const { firstName = "", lastName = "", pronouns = "", gender = "", age } = details;
  const who = { id, _id: id, email, firstName, lastName };
  if (proven === undefined) return who;
  return {
    ...who,
    pronoun: pronouns,
    gender,
    dietaryRestrictions: details.dietaryRestrictions ?? [],
    age,
    phoneNumber: phoneNumberOf(details),
    confirmed: proven,
    accountType: roles && typeOf(roles),
  };
}
