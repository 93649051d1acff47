import type { DatabaseSync } from "node:sqlite";
import { snapshotSql } from "../../src/core/model/registrations/snapshot.ts";
import { toQuery } from "../../src/platform/dialect.ts";
import { RECIPIENTS_PER_SEND } from "./journeys.ts";
import type { Ledger, Write } from "./ledger.ts";
import { contentOf } from "./proofs.ts";
import type { Inbox } from "./victim.ts";

export interface Evidence {
  database: DatabaseSync;
  ledger: Ledger;
  inbox: Inbox;
  /** The text of every object in R2, by key. */
  objects: Map<string, string>;
}

/** Gives what is wrong, which should be nothing. */
type Check = (evidence: Evidence) => unknown[];

const noRows =
  (query: string): Check =>
  ({ database }) =>
    database.prepare(query).all();

/** Whether each of a write's proofs counts this many rows. */
export function leftRows(
  database: DatabaseSync,
  { proofs }: Write<unknown>,
  count: number,
): boolean {
  return proofs.every(
    ([query, ...params]) =>
      Object.values(database.prepare(query).get(...params) ?? {})[0] === count,
  );
}

const snapshot = toQuery(snapshotSql).sql;

export const CHECKS = {
  "Every reply was a success or a fair refusal": ({ ledger }) => ledger.wrongReplies,

  "Every acknowledged write is there, once": ({ database, ledger }) =>
    ledger.acknowledged.filter((write) => !leftRows(database, write, 1)),

  "A write that was cut off is whole or absent": ({ database, ledger }) =>
    ledger.abandoned.filter(
      (write) => !leftRows(database, write, 1) && !leftRows(database, write, 0),
    ),

  // Only a run of draft saves may stand for more than one version.
  "Each registration is what its history says": noRows(`select id from registrations
    where not exists (select 1 from registration_history where registration_id = id and version = 1)
      or ${snapshot} is not (select snapshot from registration_history
        where registration_id = id order by version desc limit 1)
      or exists (select 1 from registration_history as kept
        where kept.registration_id = id and kept.saves is null and kept.version < registrations.version
          and not exists (select 1 from registration_history as next
            where next.registration_id = id and next.version = kept.version + 1))`),

  "Each change has its mail, and each mail its change": noRows(`select id, action from (
      select registration_id as id, action, 1 as owed from registration_history
        where action in ('submitted', 'released', 'answered')
          and registration_id in (select id from registrations where change_id <> id)
      union all
      select payload ->> 'registrationId', case payload ->> 'template'
          when 'accepted' then 'released' when 'confirmed' then 'answered'
          when 'declined' then 'answered' else 'submitted' end, -1
        from jobs where kind = 'mail.send' and payload ->> 'registrationId' is not null)
    group by id, action having sum(owed) <> 0`),

  "Sign-ups, sends, teams and scans are whole": noRows(`
    select id from accounts where password_hash is not null
      and id not in (select account_id from links where account_id is not null)
    union all select id from mail_sends
      where (select count(*) from jobs where group_id = mail_sends.id) <> ${RECIPIENTS_PER_SEND}
    union all select id from teams
      where not exists (select 1 from registrations where team_id = teams.id)
    union all select id from registrations
      where (checked_in_at is not null) <> (id in (select registration_id from scans))`),

  "The seat counter agrees with the registrations": noRows(`
    select id from events where seats_taken <> (select count(*) from registrations
      where event_id = events.id and decision = 'accepted' and rsvp is not 'no')`),

  "Every file that a row names is there, whole": ({ database, objects }) =>
    database
      .prepare(
        "select value ->> 'key' as key, value ->> 'name' as name from registrations, json_each(files)",
      )
      .all()
      .filter(({ key, name }) => objects.get(String(key)) !== contentOf(String(name))),

  "Every job is done": noRows("select id, kind, last_error from jobs where status <> 'done'"),

  "Every owed mail reached its address": ({ database, inbox }) =>
    database
      .prepare(`select jobs.id, coalesce(payload ->> 'to', email) as address
        from jobs left join accounts on accounts.id = account_id where kind = 'mail.send'`)
      .all()
      .filter(({ id, address }) => inbox.get(String(id))?.to !== address),

  "No mail went out for a change that was lost": ({ database, inbox }) =>
    [...inbox.keys()].filter(
      (key) => !database.prepare("select 1 from jobs where id = ?").get(key),
    ),

  "SQLite finds the database sound": noRows(`
    select integrity_check from pragma_integrity_check where integrity_check <> 'ok'
    union all select "table" from pragma_foreign_key_check`),
} satisfies Record<string, Check>;

/** Harms the evidence in one way for each check, to show that each can fail. */
export function sabotage({ database, ledger, inbox, objects }: Evidence): void {
  const first = (query: string): string =>
    String(Object.values(database.prepare(`${query} limit 1`).get() ?? {})[0]);
  const firstMail = (template: string): string =>
    first(`select id from jobs where payload ->> 'template' = '${template}'`);
  ledger.wrongReplies.push("made up: 500 internal_error");
  ledger.abandoned.push(...ledger.acknowledged.filter(({ kind }) => kind === "scan"));
  objects.delete(first("select value ->> 'key' from registrations, json_each(files)"));
  inbox.delete(firstMail("accepted"));
  database.exec(`pragma foreign_keys = off;
    delete from jobs where id = '${firstMail("submitted")}';
    delete from registration_history where action = 'joinedTeam';
    delete from scans;
    delete from teams;
    update events set seats_taken = seats_taken - 1 where seats_taken > 0;
    update jobs set status = 'failed' where id = '${firstMail("confirmed")}'`);
}
