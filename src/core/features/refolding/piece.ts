import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Context } from "../../kernel/context.ts";

/** Folds some rows that follow the key `after`. It is safe to do twice. */
export type RefoldPiece = (
  ctx: Context,
  after: string,
) => Promise<{
  /** The key to go on from, or nothing if no row is left. */
  next: string | undefined;
  /** At most how many it ran. */
  statements: number;
}>;

/** Every version folds ASCII alike. */
export const isBeyondAscii = (text: SQLWrapper): SQL =>
  sql`length(${text}) <> octet_length(${text})`;
