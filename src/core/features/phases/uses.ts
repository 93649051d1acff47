import { eq, type SQL, sql } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import { type UseSource, usesSql } from "../../kernel/uses/uses.ts";
import { checkpoints } from "../door/tables.ts";
import { APPLICATION } from "./built-in.ts";
import { phaseGraphs, phases } from "./tables.ts";

/** Each phase that is handed a built-in output uses all of `keys`, a query for that one column. */
function receivers({ event }: EventContext, type: string, output: string, keys: SQL): SQL {
  return usesSql(
    { key: sql`handed.key`, name: sql`receiver.name` },
    sql`from ${phaseGraphs}, json_each(${phaseGraphs.edges}) as edge, (${keys}) as handed
      join ${phases} as giver on giver.id = edge.value ->> 'fromPhaseId'
      join ${phases} as receiver on receiver.id = edge.value ->> 'toPhaseId'
      where ${eq(phaseGraphs.eventId, event.id)}
        and giver.type = ${type} and edge.value ->> 'output' = ${output}`,
  );
}

const keysOf = (items: readonly { key: string }[]): SQL =>
  sql`select value as key from json_each(${JSON.stringify(items.map(({ key }) => key))})`;

const byPhase = { kind: "phase", noun: "the phase", needs: "phases:read" } as const;

export const phaseUses: UseSource[] = [
  {
    ...byPhase,
    of: "question",
    effect: "It is handed every answer, and its service may expect this one.",
    select: (ctx) =>
      receivers(
        ctx,
        APPLICATION,
        "answers",
        keysOf(ctx.event.forms.flatMap(({ questions }) => questions)),
      ),
  },
  {
    ...byPhase,
    of: "category",
    effect: "It is handed the scores, which change with the rubric.",
    select: (ctx) =>
      receivers(ctx, APPLICATION, "score", keysOf(ctx.event.forms.flatMap(({ rubric }) => rubric))),
  },
  {
    ...byPhase,
    of: "checkpoint",
    effect: "It is handed each person's scans under the checkpoint's key.",
    select: (ctx) =>
      receivers(
        ctx,
        "attendance",
        "attendance",
        sql`select ${checkpoints.key} as key from ${checkpoints}
          where ${eq(checkpoints.eventId, ctx.event.id)}`,
      ),
  },
];
