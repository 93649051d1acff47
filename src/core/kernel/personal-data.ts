import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { RunnableQuery } from "drizzle-orm/runnable-query";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import * as z from "zod";
import type { Step } from "../../platform/batch.ts";
import { anyOf } from "../../platform/sql.ts";
import type { Context } from "./context.ts";

/** What one erasure covers. Any part may be empty. Each plural is a subquery to put after `in`. */
export interface Erased {
  /** The registrations that lose their person, as a condition. */
  rows: SQL;
  registrationIds: SQL;
  /** The accounts that go altogether. */
  accountIds: SQL;
  addresses: SQL;
  /**
   * Those of `addresses` that are known to be the person's. Anyone can sign up with another's
   * address, and must not be able to void that inbox's links, waiting mail or opt-outs.
   */
  ownAddresses: SQL;
  /** Each account that holds, or once held, one of the registrations. It may be staying. */
  holderIds: SQL;
  /** The events whose time for keeping personal data has run out. */
  eventIds: SQL;
}

export interface Forgotten {
  accountIds: readonly string[];
  /** The events at which a registration was erased. */
  eventIds: readonly string[];
}

/** Someone who asks for their own data. */
export interface Requester {
  accountId: string;
  /** Empty until it is confirmed, since anyone can sign up with another's address. */
  confirmedAddress: string;
  /** A subquery to put after `in`. It leaves out those that wait for the address to be confirmed. */
  registrationIds: SQL;
  /** False for the events of those, since what is kept there under the account would show them. */
  isInReach(eventId: SQLWrapper): SQL;
}

/** One field of `GET /me/data`. All fields are read in one batch. */
export interface ExportedField {
  tables: readonly SQLiteTable[];
  /** Only what it names reaches the reply. */
  schema: z.ZodType;
  read?(ctx: Context, requester: Requester): Step;
  /** Turns what was read into the field's value. */
  finish?(ctx: Context, rows: unknown): unknown;
}

/** What a folder keeps about people. Tests fail on a personal table that is named in no part. */
export interface PersonalData {
  erase(ctx: Context, erased: Erased): Step;
  /** Once the erasure is committed, drops what is kept outside D1. */
  forget?(ctx: Context, erased: Forgotten): Promise<void>;
  export: Readonly<Record<string, ExportedField>>;
  /** Tables that refer to people and that no field exports, each with the reason. */
  withheld?: readonly { table: SQLiteTable; because: string }[];
  /** For an `erase` that must come before or after the others. */
  order?: "first" | "last";
}

/** A field that lists the rows of one query. */
export function exportRows<Shape extends z.ZodRawShape>(
  table: SQLiteTable,
  shape: Shape,
  read: (
    ctx: Context,
    requester: Requester,
  ) => RunnableQuery<z.output<z.ZodObject<Shape>>[], "sqlite">,
): ExportedField {
  return { tables: [table], schema: z.array(z.object(shape)), read };
}

export const among = (value: SQLWrapper, subquery: SQL): SQL => sql`${value} in ${subquery}`;

/** Deletes the rows that meet any of the conditions. */
export function dropStep(table: SQLiteTable, ...conditions: SQL[]): Step {
  return sql`delete from ${table} where ${anyOf(...conditions)}`;
}
