// What depends on what. Each manifest lists its `uses`: queries that say which of its own things
// refer to a question, a saved filter and so on. They are SQL, so that a removal can be guarded by
// them inside its batch.

import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { dryRunBatch } from "../../../platform/dry-run.ts";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { listInWords } from "../../../shared/words.ts";
import type { Context, EventContext } from "../context.ts";
import { type Refusal, type Refuse, refusals } from "../refusals.ts";
import type { Action } from "../rights/actions.ts";
import { can } from "../rights/authorize.ts";
import { all } from "../rights/grants.ts";

export const thingSchema = z.strictObject({
  kind: z
    .enum(["question", "choice", "category", "savedFilter", "template", "checkpoint"])
    .meta(EXTENSIBLE),
  key: z.string().min(1).max(100).describe("Its key or name. For a choice, its question's key."),
  choice: z.string().max(256).optional().describe("A choice's value."),
  form: z.string().max(40).optional().describe("Leaves out the conditions of other forms."),
});

/** Something that others can depend on. */
export type Thing = z.output<typeof thingSchema>;

export const useSchema = z
  .object({
    of: z.object(thingSchema.shape).describe("What is used."),
    kind: z.string().describe("What uses it, such as `savedFilter` or `mailingList`."),
    name: z.string().nullable().describe("Null where it has none, or you may not see it."),
    count: z.int().nullable().describe("How many, for such things as scans."),
    label: z.string().describe("The user in words, such as: the saved filter “vegans”."),
    effect: z.string().describe("What a change or a removal means for it."),
    blocks: z.boolean().describe("A removal is refused for as long as this uses it."),
  })
  .meta({ id: "Use" });

export type Use = z.output<typeof useSchema>;

/** One way in which a folder's things use things of one kind. */
export interface UseSource<Ctx = EventContext> extends Pick<Use, "kind" | "effect"> {
  of: Thing["kind"];
  /** Such as "the saved filter". The name follows it. */
  noun: string;
  /** Whoever lacks this right is told neither names nor counts. */
  needs?: Action;
  blocks?: true;
  /** Every such use at the event. Make it with `usesSql`. */
  select(ctx: Ctx): SQL;
}

interface UseColumns {
  key: SQLWrapper;
  choice?: SQLWrapper;
  /** For a use that lies within one form. */
  form?: SQLWrapper;
  name?: SQLWrapper;
  count?: SQLWrapper;
}

/** `source` starts at `from`. */
export function usesSql({ key, choice, form, name, count }: UseColumns, source: SQL): SQL {
  const none = sql`null`;
  return sql`select ${key} as used_key, ${choice ?? none} as used_choice, ${form ?? none} as in_form,
    ${name ?? none} as user_name, ${count ?? none} as user_count ${source}`;
}

/** For a feature whose code names these questions or templates by key. */
export function usesKeys(keys: readonly string[]): SQL {
  return usesSql({ key: sql`value` }, sql`from json_each(${JSON.stringify(keys)})`);
}

interface Lookup<Ctx> {
  source: UseSource<Ctx>;
  things: Thing[];
  query: SQL;
}

function lookupsOf<Ctx>(
  ctx: Ctx,
  sources: readonly UseSource<Ctx>[],
  wanted: readonly Thing[],
): Lookup<Ctx>[] {
  return sources.flatMap((source) => {
    const things = wanted.filter(({ kind }) => kind === source.of);
    if (things.length === 0) return [];
    const query = sql`select distinct thing.key as position, user_name as name, user_count as count
      from (${source.select(ctx)}) cross join json_each(${JSON.stringify(things)}) as thing
      where used_key = thing.value ->> 'key' and used_choice is thing.value ->> 'choice'
        and coalesce(in_form = thing.value ->> 'form', true)
      order by position, name`;
    return [{ source, things, query }];
  });
}

type UseRow = Pick<Use, "name" | "count"> & { position: number };

function labelOf(noun: string, { name, count }: Pick<Use, "name" | "count">): string {
  const named = name === null ? noun : `${noun} “${name}”`;
  return count === null ? named : `${named} (${count.toLocaleString("en-US")})`;
}

/** One round trip, however many things. */
export async function readUses<Ctx extends Context>(
  ctx: Ctx,
  sources: readonly UseSource<Ctx>[],
  wanted: readonly Thing[],
): Promise<Use[]> {
  const lookups = lookupsOf(ctx, sources, wanted);
  const found = await ctx.db.batch(lookups.map(({ query }) => rows<UseRow>(query)));
  return lookups.flatMap(({ source, things }, index) => {
    const { kind, noun, effect, needs, blocks = false } = source;
    const maySee = !needs || can(ctx, all(needs));
    return (found[index] ?? []).flatMap(({ position, ...user }) => {
      const of = things[position];
      const shown = maySee ? user : { name: null, count: null };
      const label = maySee ? labelOf(noun, shown) : `${noun} that your role cannot see`;
      return of ? [{ of, kind, ...shown, label, effect, blocks }] : [];
    });
  });
}

const NAMED_IN_MESSAGE = 5;

function refusalFor(uses: readonly Use[], refuse: Refuse): Refusal {
  const labels = [...new Set(uses.map(({ label }) => label))];
  // The last user may have gone between the refusal and the reading of names.
  if (labels.length === 0) return refuse();
  const more = labels.length - NAMED_IN_MESSAGE;
  const named = more > 0 ? [...labels.slice(0, NAMED_IN_MESSAGE), `${more} more`] : labels;
  const effects = [...new Set(uses.map(({ effect }) => effect))];
  return refuse({
    message: `This is used by ${listInWords(named)}. ${effects.join(" ")}`,
    errors: uses.map(({ of, label }) => ({
      field: of.key,
      code: "in_use",
      message: `This is used by ${label}.`,
    })),
  });
}

export interface Removal {
  things: readonly Thing[];
  steps: Step;
  refuse?: Refuse;
  dryRun?: boolean | undefined;
}

/** Commits the steps, unless something blocks the removal: then the refusal names each blocker. */
export async function commitRemoval<Ctx extends Context>(
  ctx: Ctx,
  sources: readonly UseSource<Ctx>[],
  { things, steps, refuse = refusals.still_in_use, dryRun }: Removal,
): Promise<void> {
  const blockers = sources.filter(({ blocks }) => blocks);
  const inUse = refuse();
  const guards = lookupsOf(ctx, blockers, things).map(({ query }) =>
    guard(sql`not exists (${query})`, inUse),
  );
  try {
    // The steps' own refusals, such as a stale version, say more, so they come first.
    await (dryRun ? dryRunBatch(ctx, [steps, guards]) : ctx.db.batch([steps, guards]));
  } catch (error) {
    throw error === inUse ? refusalFor(await readUses(ctx, blockers, things), refuse) : error;
  }
}
