import { eq, isNotNull, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { onViolation, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { invalidField, parseInput, type Refusal } from "../../kernel/refusals.ts";
import { common } from "../../model/forms/common-questions.ts";
import { questionSchema } from "../../model/forms/definition.ts";
import { Fault, readAnswer } from "../../model/forms/values.ts";
import { identities } from "../identities/tables.ts";
import { hashPassword } from "./passwords.ts";
import { accountRefusals } from "./refusals.ts";
import { accounts } from "./tables.ts";

export const passwordSchema = z
  .string()
  .min(8, "Use at least 8 characters.")
  .max(256, "Use at most 256 characters.");

/** Applies the one password rule, whichever entrance the password came through. */
export function hashNewPassword(password: string): string {
  return hashPassword(parseInput(z.object({ password: passwordSchema }), { password }).password);
}

export const usernameSchema = z
  .string()
  .trim()
  .regex(/^[\w.-]{2,40}$/, "Use 2 to 40 letters, digits, dots, hyphens and underscores.");

const line = z.string().trim().max(200).nullable();

/** The keys are those of the common questions, where one exists. A null removes a value. */
export const profileSchema = z
  .strictObject({
    firstName: line,
    lastName: line,
    displayName: line,
    pronouns: line,
    gender: line,
    phone: line,
    age: z.int().min(0).max(150).nullable(),
    country: line,
    city: line,
    school: line,
    github: line,
    linkedin: line,
    portfolio: line,
    dietaryRestrictions: z.array(z.string().max(200)).max(20).nullable(),
  })
  .partial()
  .meta({ id: "Profile" });

const PHONE_QUESTION = questionSchema.parse(common("phone"));

/** Refuses a phone number that a form would refuse, since the profile fills forms in. */
export function phoneRefusal({ phone }: z.output<typeof profileSchema> = {}): Refusal | undefined {
  const read = readAnswer(PHONE_QUESTION, phone ?? null);
  return read instanceof Fault ? invalidField("profile.phone", read.message) : undefined;
}

export const accountChangesSchema = z
  .strictObject({ username: usernameSchema.nullable(), profile: profileSchema })
  .partial();

export type AccountChanges = z.output<typeof accountChangesSchema>;

/** Usernames keep their case, and are compared without it. */
export function hasUsername(username: string): SQL {
  return allOf(
    isNotNull(accounts.username),
    eq(sql`lower(${accounts.username})`, sql`lower(${username.trim()})`),
  );
}

/** Somebody can sign in to the account, by a password, a provider or an address that they proved. */
export const hasSignIn: SQL = sql`(${accounts.passwordHash} is not null or ${accounts.emailVerifiedAt} is not null
  or ${anyRow(identities, eq(identities.accountId, accounts.id))})`;

export function namesMustBeFreeStep(): Step {
  return [
    onViolation("accounts.email", accountRefusals.email_taken()),
    onViolation("index 'accounts_by_username'", accountRefusals.username_taken()),
  ];
}
