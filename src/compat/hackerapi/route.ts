import * as z from "zod";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput, refusals } from "../../core/kernel/refusals.ts";
import { can, requireAccount } from "../../core/kernel/rights/authorize.ts";
import type { Grant } from "../../core/kernel/rights/grants.ts";
import type { Exchange } from "../../http/exchange.ts";
import { idSchema } from "../../platform/ids.ts";
import type { CompatRoute } from "../framework/api.ts";
import { readBodyFields } from "../framework/fields.ts";

/** Handlers read their own bodies, because the original judges the caller first. */
export type Route = CompatRoute<EventContext, undefined>;

export const success = (message: string, data: object = {}): Response =>
  Response.json({ message, data });

export async function readBody<Schema extends z.ZodType>(
  exchange: Exchange,
  schema: Schema,
): Promise<z.output<Schema>> {
  return parseInput(schema, await readBodyFields(exchange));
}

export const idIn = (params: object): string => parseInput(z.object({ id: idSchema }), params).id;

export const isOwnAccount = (ctx: EventContext, id: string): boolean =>
  requireAccount(ctx).id === id;

export const isOwnRecord = (ctx: EventContext, kind: string, id: string): boolean =>
  ctx.own.some((own) => own.id === id && own.kind === kind);

/** Under `:self` alone, another's record is 403 whether or not it exists. */
export function requireReach(ctx: EventContext, ...anyOf: readonly Grant[]): void {
  if (!anyOf.some((grant) => can(ctx, grant))) throw refusals.not_yours();
}

/** The original's validators take a number written as text. */
export const numeric = (value: unknown): unknown =>
  typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;
