import * as z from "zod";
import type { Context, EventContext, Preload } from "../../core/kernel/context.ts";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import type { Visitor } from "../../core/model/context/load.ts";
import type { Exchange, Method } from "../../http/exchange.ts";

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParamNames<Rest>
  : never;

type Output<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;

export type ContextLoader<Loaded extends Context = Context> = (
  exchange: Exchange,
  visitor: Visitor,
  route: Route,
) => Promise<Loaded>;

interface Call<Path, Query, Body, Loaded> {
  /** A path that holds `{event}` is served with that event loaded. */
  ctx: Path extends `${string}{event}${string}` ? EventContext : Loaded;
  params: Record<ParamNames<Path>, string>;
  query: Output<Query>;
  body: Output<Body>;
  exchange: Exchange;
}

/** The reply's schema only has to be satisfied: it drops what it does not name. */
type Returned<Reply> = Reply extends z.ZodType
  ? DeepReadonly<z.output<Reply>>
  : Reply extends readonly string[]
    ? Response
    : unknown;

type DeepReadonly<Value> = Value extends object
  ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> }
  : Value;

/** A JSON schema; or the media types of a `Response` that the handler makes; or none, for a 204. */
type ReplyKind = z.ZodType | readonly string[] | undefined;

export interface Route<
  M extends Method = Method,
  Path extends string = string,
  Query extends z.ZodObject | undefined = z.ZodObject | undefined,
  Body extends z.ZodType | undefined = z.ZodType | undefined,
  Reply extends ReplyKind = ReplyKind,
> {
  method: M;
  path: Path;
  summary: string;
  description?: string;
  /** There is no default, so that a public route is a visible choice. */
  access: Access;
  query?: Query;
  body?: Body;
  /** The media types of a raw body, which the handler reads itself. */
  upload?: readonly string[];
  status?: 200 | 201 | 202 | 302;
  reply?: Reply;
  /**
   * Honours `Idempotency-Key`. The reply is stored, so it must hold no secret, and the operation
   * must commit `spendKey` or `holdKey` with its writes.
   */
  idempotent?: true;
  /** Loads `ctx` in place of the usual way, for a route that finds its event or caller otherwise. */
  context?: ContextLoader;
  /** Chooses a read that shares the round trip of the event's context. */
  preload?(exchange: Exchange): Promise<Preload | undefined>;
  handle(call: never): unknown;
}

/** Declares a route once: its access, validation, types and OpenAPI entry all come from here. */
export function route<
  const M extends Method,
  const Path extends `/${string}`,
  Query extends z.ZodObject | undefined = undefined,
  Body extends z.ZodType | undefined = undefined,
  Reply extends ReplyKind = undefined,
  Loaded extends Context = Context,
>(
  declaration: Omit<Route<M, Path, Query, Body, Reply>, "context" | "handle"> & {
    context?: ContextLoader<Loaded>;
    handle(
      call: Call<Path, Query, Body, Loaded>,
    ): NoInfer<Returned<Reply> | Promise<Returned<Reply>>>;
  },
): Route<M, Path, Query, Body, Reply> {
  return declaration;
}

/** `?dryRun=true`, `?dryRun=false` or nothing. */
export const flag = z.stringbool().default(false).meta({ type: "boolean" });

export const dryRunQuery = z.strictObject({ dryRun: flag });

/** Whether a list of things that can be restored holds the deleted ones. */
export const deletedChoice = z.enum(["exclude", "include", "only"]).optional();

/** Spread into a query's shape. */
export const paging = {
  cursor: z.string().max(2000).optional().describe("The `nextCursor` of the page before."),
  limit: z.coerce.number<number>().int().min(1).max(500).default(50),
};

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

/** For a named schema. Its own `.nullable()` would change or hide the name in OpenAPI. */
export function orNull<Named extends z.ZodType>(schema: Named): z.ZodUnion<[Named, z.ZodNull]> {
  return z.union([schema, z.null()]);
}
