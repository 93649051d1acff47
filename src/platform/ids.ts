import { randomInt } from "node:crypto";
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as z from "zod";

export const idSchema = z.string().regex(/^[0-9a-f]{24}$/, "Must be 24 hexadecimal digits.");

const timePart = (now: number): string => now.toString(16).padStart(12, "0");

/** 24 hex digits: the time, so that ids sort by age, then 48 random bits. */
export function newId(now: number): string {
  return timePart(now) + crypto.randomUUID().slice(-12);
}

/** A fresh id for each row of an `insert ... select`. */
export function newIdPerRow(now: number): SQL<string> {
  return sql`(${timePart(now)} || lower(hex(randomblob(6))))`;
}

/** `newIdPerRow` for very many rows. The ids ascend, so their indexes grow at one place only. */
export function ascendingIds(now: number): SQL<string> {
  const first = randomInt(2 ** 47);
  return sql`(${timePart(now)} || printf('%012x', ${first} + row_number() over ()))`;
}

export function timeOfId(id: string): number {
  return Number.parseInt(id.slice(0, 12), 16);
}

/** Whether an id was made in that millisecond, in a form that an index can answer. */
export function madeAt(id: SQLWrapper, now: number): SQL {
  return sql`(${id} > ${timePart(now)} and ${id} < ${timePart(now + 1)})`;
}
