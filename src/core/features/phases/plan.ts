import { asc, eq, or, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, invalidField, invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Edge, faultsOf, type Graph } from "./graph.ts";
import {
  atVersion,
  type Input,
  type Output,
  type PhaseType,
  type Scope,
  versionSchema,
} from "./phase-type.ts";
import { phaseRefusals } from "./refusals.ts";
import { type StoredType, withBuiltIns } from "./registry.ts";
import { participations, phaseGraphs, phases, phaseTypes } from "./tables.ts";

const MAX_PHASES = 30;

type PhaseRow = typeof phases.$inferSelect;

export interface Phase extends PhaseRow {
  definition: PhaseType;
  /** The type's DTOs at the phase's version. */
  provides: Output[];
  requires: Input[];
}

/** An event's phases and data graph, which change together. */
export interface Pipeline extends Graph {
  revision: number;
  types: readonly StoredType[];
}

export const phaseFieldsSchema = z.strictObject({
  name: z.string().trim().min(1).max(200),
  version: versionSchema.describe(
    "The version of its type that it is pinned to. The default is 1.",
  ),
  resultsReleased: z.boolean().describe("Lets participants see their pass status and go on."),
});

type PhaseFields = z.output<typeof phaseFieldsSchema>;

function withType(row: PhaseRow, types: readonly StoredType[]): Phase {
  const definition = withBuiltIns(types).find(({ name }) => name === row.type);
  if (!definition) throw invalidField("type", `There is no phase type "${row.type}".`);
  const { provides, requires } = definition;
  return {
    ...row,
    definition,
    provides: atVersion(provides, row.version),
    requires: atVersion(requires, row.version),
  };
}

/** Asked only when a version is chosen: a type may later drop versions that no phase reaches. */
function checkVersion({ definition: { provides, requires }, version }: Phase): void {
  const newest = Math.max(1, ...[...provides, ...requires].map((dto) => dto.version));
  if (version > newest) throw invalidField("version", `The type's newest version is ${newest}.`);
}

/** One round trip. */
export async function loadPlanUnchecked(
  { db, event }: EventContext,
  alsoType = "",
): Promise<Pipeline> {
  const inEvent = eq(phases.eventId, event.id);
  const isUsed = sql`${phaseTypes.name} in (select type from ${phases} where ${inEvent})`;
  const [rows, types, [graph]] = await db.batch([
    db.select().from(phases).where(inEvent).orderBy(asc(phases.position)),
    db
      .select()
      .from(phaseTypes)
      .where(or(isUsed, eq(phaseTypes.name, alsoType))),
    db.select().from(phaseGraphs).where(eq(phaseGraphs.eventId, event.id)),
  ]);
  const { revision = 0, edges = [] } = graph ?? {};
  return { phases: rows.map((row) => withType(row, types)), edges, revision, types };
}

export function phaseIn(plan: Pipeline, id: string): Phase {
  return found(
    plan.phases.find((phase) => phase.id === id),
    phaseRefusals.phase_not_found,
  );
}

export async function readPlan(ctx: EventContext): Promise<Pipeline> {
  authorize(ctx, all("phases:read"));
  return loadPlanUnchecked(ctx);
}

/** Fails the batch if the phases, the graph or a type that they use has changed since the read. */
export function planUnchangedStep({ event }: EventContext, { revision, types }: Pipeline): Step {
  const stored = sql`(select revision from ${phaseGraphs} where ${eq(phaseGraphs.eventId, event.id)})`;
  const typesHold = types.map((type) =>
    anyRow(phaseTypes, eq(phaseTypes.id, type.id), eq(phaseTypes.revision, type.revision)),
  );
  return guard(
    allOf(sql`coalesce(${stored}, 0) = ${revision}`, ...typesHold),
    phaseRefusals.phases_changed(),
  );
}

/** Every change is checked as a whole, so no order or version can leave an edge that is wrong. */
async function change(
  ctx: EventContext,
  action: string,
  edit: (plan: Pipeline) => Partial<Graph>,
  alsoType?: string,
): Promise<Pipeline> {
  authorize(ctx, all("phases:manage"));
  const { db, event } = ctx;
  const before = await loadPlanUnchecked(ctx, alsoType);
  const after = { ...before, ...edit(before), revision: before.revision + 1 };
  const faults = faultsOf(after);
  if (faults.length > 0) throw invalidFields(faults);

  const gone = before.phases.filter(({ id }) => !after.phases.some((phase) => phase.id === id));
  const graph = { revision: after.revision, edges: [...after.edges] };
  await db.batch([
    planUnchangedStep(ctx, before),
    gone.map(({ id }) => [
      db.delete(participations).where(eq(participations.phaseId, id)),
      db.delete(phases).where(eq(phases.id, id)),
    ]),
    after.phases.map(({ id, type, name, version, resultsReleased }, position) => {
      const set = { name, version, resultsReleased, position };
      return db
        .insert(phases)
        .values({ ...set, id, type, eventId: event.id })
        .onConflictDoUpdate({ target: phases.id, set });
    }),
    db
      .insert(phaseGraphs)
      .values({ ...graph, eventId: event.id })
      .onConflictDoUpdate({ target: phaseGraphs.eventId, set: graph }),
    auditStep(ctx, `phases.${action}`),
  ]);
  return after;
}

export async function createPhase(
  ctx: EventContext,
  fields: Partial<PhaseFields> & { name: string; type: string },
): Promise<Phase> {
  const id = newId(ctx.now);
  const blank = {
    id,
    eventId: ctx.event.id,
    version: 1,
    resultsReleased: false,
    restrictedData: {},
    readableData: {},
  };
  function append(plan: Pipeline): Partial<Graph> {
    const position = plan.phases.length;
    if (position >= MAX_PHASES)
      throw invalidField("body", `An event may have ${MAX_PHASES} phases.`);
    const phase = withType({ ...blank, ...fields, position }, plan.types);
    checkVersion(phase);
    return { phases: [...plan.phases, phase] };
  }
  return phaseIn(await change(ctx, "created", append, fields.type), id);
}

export async function updatePhase(
  ctx: EventContext,
  id: string,
  fields: Partial<PhaseFields>,
): Promise<Phase> {
  const plan = await change(ctx, "updated", (before) => {
    const changed = withType({ ...phaseIn(before, id), ...fields }, before.types);
    if (changed.version !== phaseIn(before, id).version) checkVersion(changed);
    return { phases: before.phases.map((phase) => (phase.id === id ? changed : phase)) };
  });
  return phaseIn(plan, id);
}

/** Its edges and its participants' data go with it. */
export async function deletePhase(ctx: EventContext, id: string): Promise<void> {
  await change(ctx, "deleted", (plan) => ({
    phases: plan.phases.filter((phase) => phase !== phaseIn(plan, id)),
    edges: plan.edges.filter(
      ({ fromPhaseId, toPhaseId }) => fromPhaseId !== id && toPhaseId !== id,
    ),
  }));
}

export function orderPhases(ctx: EventContext, ids: readonly string[]): Promise<Pipeline> {
  return change(ctx, "ordered", (plan) => {
    const isEveryPhase =
      ids.length === plan.phases.length && plan.phases.every(({ id }) => ids.includes(id));
    if (!isEveryPhase) throw invalidField("phaseIds", "Name each of the event's phases once.");
    return { phases: ids.map((id) => phaseIn(plan, id)) };
  });
}

/** Replaces the edges of one scope, or all. `edgesOf` may work them out from the phases. */
export function connectPhases(
  ctx: EventContext,
  edgesOf: (plan: Pipeline) => readonly Edge[],
  scope?: Scope,
): Promise<Pipeline> {
  return change(ctx, "connected", (plan) => ({
    edges: [
      ...edgesOf(plan),
      ...plan.edges.filter((edge) => scope !== undefined && edge.scope !== scope),
    ],
  }));
}
