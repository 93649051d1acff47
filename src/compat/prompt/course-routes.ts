import * as z from "zod";
import { connectionsOf, type Edge } from "../../core/features/phases/graph.ts";
import type { Scope } from "../../core/features/phases/phase-type.ts";
import {
  connectPhases,
  orderPhases,
  type Pipeline,
  readPlan,
} from "../../core/features/phases/plan.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { CompatRoute, Incoming } from "../framework/api.ts";
import { dtoId, showEdge, uuid } from "./shapes.ts";

const link = z.object({ fromCoursePhaseID: uuid, toCoursePhaseID: uuid });
const edgeList = z
  .array(link.extend({ fromCoursePhaseDtoID: uuid, toCoursePhaseDtoID: uuid }))
  .max(500);
const phaseGraph = z.object({ initialPhase: uuid, coursePhaseGraph: z.array(link).max(100) });

const done = (): Response => new Response(null, { status: 200 });

/** A course is an event. An id that is no UUID is refused once the caller is known. */
const ofCourse = {
  event: ({ params }: Incoming<unknown>) => {
    const id = uuid.safeParse(params.id).data;
    return id === undefined ? undefined : { id };
  },
};

function atCourse(ctx: unknown, params: unknown): EventContext {
  parseInput(z.object({ id: uuid }), params);
  return ctx as EventContext;
}

function asEdges({ phases }: Pipeline, given: z.output<typeof edgeList>, scope: Scope): Edge[] {
  return given.map((edge, index) => {
    const from = phases.find(({ id }) => id === edge.fromCoursePhaseID);
    const to = phases.find(({ id }) => id === edge.toCoursePhaseID);
    if (!from || !to) throw invalidField(String(index), "Both phases must belong to the course.");
    const output = from.provides.find(
      (dto) => dtoId(from.definition, dto) === edge.fromCoursePhaseDtoID,
    );
    const input = to.requires.find((dto) => dtoId(to.definition, dto) === edge.toCoursePhaseDtoID);
    if (!output || !input)
      throw invalidField(
        String(index),
        "Each DTO must belong to its phase, in the phase's version.",
      );
    return {
      scope,
      fromPhaseId: from.id,
      output: output.name,
      toPhaseId: to.id,
      input: input.name,
    };
  });
}

/** The order is sent as links from each phase to the next. */
function asOrder({ initialPhase, coursePhaseGraph }: z.output<typeof phaseGraph>): string[] {
  const next = new Map(
    coursePhaseGraph.map((each) => [each.fromCoursePhaseID, each.toCoursePhaseID]),
  );
  const order = new Set([initialPhase]);
  for (const id of order) order.add(next.get(id) ?? id);
  if (order.size !== coursePhaseGraph.length + 1) {
    throw invalidField("coursePhaseGraph", "The links must form one chain from initialPhase.");
  }
  return [...order];
}

function graphRoutes(scope: Scope): CompatRoute[] {
  const path = `/api/courses/:id/${scope}_data_graph`;
  return [
    {
      ...ofCourse,
      method: "GET",
      path,
      access: [all("phases:read")],
      handle: async ({ ctx, params }) =>
        Response.json(connectionsOf(await readPlan(atCourse(ctx, params)), scope).map(showEdge)),
    },
    {
      ...ofCourse,
      method: "PUT",
      path,
      access: [all("phases:manage")],
      async handle({ ctx, params, input }) {
        const course = atCourse(ctx, params);
        const given = parseInput(edgeList, input);
        await connectPhases(course, (plan) => asEdges(plan, given, scope), scope);
        return done();
      },
    },
  ];
}

export const COURSE_ROUTES: readonly CompatRoute[] = [
  ...graphRoutes("participation"),
  ...graphRoutes("phase"),
  {
    ...ofCourse,
    method: "PUT",
    path: "/api/courses/:id/phase_graph",
    access: [all("phases:manage")],
    async handle({ ctx, params, input }) {
      await orderPhases(atCourse(ctx, params), asOrder(parseInput(phaseGraph, input)));
      return done();
    },
  },
];
