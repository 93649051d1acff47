import { type SQL, sql } from "drizzle-orm";
import { accounts } from "../../features/accounts/tables.ts";
import { type Registration, registrations } from "./tables.ts";

const KEPT = [
  "form",
  "editedAt",
  "submittedAt",
  "withdrawnAt",
  "deletedAt",
  "decision",
  "releasedDecision",
  "releasedAt",
  "rsvp",
  "rsvpAt",
  "seatGuaranteed",
  "checkedInAt",
  "applicationsOpenAt",
  "applicationsCloseAt",
  "rsvpDeadlineAt",
  "teamId",
  "guardianConsentedAt",
  "emailConfirmed",
  "staffNotes",
  "staffExtras",
  "checkInNotes",
  "files",
  "answers",
  "extras",
] as const satisfies readonly (keyof Registration)[];

export type Snapshot = Pick<Registration, (typeof KEPT)[number]> & { email: string };

function asJson(key: (typeof KEPT)[number]): string {
  const { name, dataType } = registrations[key];
  if (dataType === "boolean") return `iif(registrations.${name}, 'true', 'false')`;
  return dataType === "json" ? `registrations.${name}` : `json_quote(registrations.${name})`;
}

// Joined as text because `json_object` would need more than the 32 arguments that D1 allows.
const members = KEPT.map((key) => `',"${key}":' || ${asJson(key)}`).join(" || ");

/** The address of the registration in scope. */
export const addressSql: SQL = sql`(
  select ${accounts.email} from ${accounts} where ${accounts.id} = ${registrations.accountId})`;

/** The row of `registrations` in scope, as its history keeps it. */
export const snapshotSql: SQL = sql`('{"email":' || json_quote(${addressSql}) || ${sql.raw(members)} || '}')`;
