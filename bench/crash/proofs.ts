import type { Proof } from "./ledger.ts";

/** The slug of the event that the clients write to. */
export const EVENT = "crash";

const theirRegistration = `select r.id from registrations r
  join accounts a on a.id = r.account_id join events e on e.id = r.event_id
  where a.email = ?1 and e.slug = '${EVENT}'`;

/** A history row of this action, whose snapshot holds the text. */
export const inHistory = (email: string, action: string, text = "{"): Proof => [
  `select count(*) from registration_history
   where registration_id in (${theirRegistration}) and action = ?2
     and instr(snapshot, ?3)`,
  ...[email, action, text],
];

/** A job for this mail. That every mail job reached the provider is audited apart. */
export const inOutbox = (email: string, template: string): Proof => [
  `select count(*) from jobs where kind = 'mail.send' and payload ->> 'template' = ?2
     and account_id = (select id from accounts where email = ?1)`,
  ...[email, template],
];

export const hasRow = (email: string, table: "reviews" | "scans"): Proof => [
  `select count(*) from ${table} where registration_id in (${theirRegistration})`,
  email,
];

export const hasPassword = (email: string): Proof => [
  "select count(*) from accounts where email = ? and password_hash is not null",
  email,
];

/** Each file's content follows from its name, so that the audit can tell a wrong one. */
export const contentOf = (name: string): string => `%PDF-1.7 ${name} `.repeat(500);
