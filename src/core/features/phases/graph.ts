import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import type { FieldError } from "../../kernel/refusals.ts";
import { whyNotSatisfied } from "./json-schema.ts";
import { dtoName, type Input, type Output, type Scope, scopeSchema } from "./phase-type.ts";
import type { Phase } from "./plan.ts";

export const edgeSchema = z
  .strictObject({
    scope: scopeSchema.default("participation"),
    fromPhaseId: idSchema,
    output: dtoName,
    toPhaseId: idSchema,
    input: dtoName,
  })
  .meta({ id: "DataEdge" });

export type Edge = z.output<typeof edgeSchema>;

export interface Graph {
  /** In order. */
  phases: readonly Phase[];
  edges: readonly Edge[];
}

/** An edge with what its names stand for. */
export interface Connection {
  from: Phase;
  output: Output;
  to: Phase;
  input: Input;
}

function ends({ phases }: Graph, edge: Edge): Partial<Connection> {
  const from = phases.find(({ id }) => id === edge.fromPhaseId);
  const to = phases.find(({ id }) => id === edge.toPhaseId);
  const output = from?.provides.find(
    ({ name, scope }) => name === edge.output && scope === edge.scope,
  );
  const input = to?.requires.find(({ name, scope }) => name === edge.input && scope === edge.scope);
  return { from, output, to, input };
}

/** Every edge of a stored graph has been checked, so each has its ends. */
export function connectionsOf(graph: Graph, scope: Scope): Connection[] {
  return graph.edges
    .filter((edge) => edge.scope === scope)
    .map((edge) => ends(graph, edge) as Connection);
}

function leadsTo({ edges }: Graph, start: string, goal: string): boolean {
  const reached = new Set([start]);
  for (const id of reached) {
    for (const edge of edges) if (edge.fromPhaseId === id) reached.add(edge.toPhaseId);
  }
  return reached.has(goal);
}

const feeds = (edge: Edge, phaseId: string, { name, scope }: Input): boolean =>
  edge.toPhaseId === phaseId && edge.input === name && edge.scope === scope;

function faultOf(graph: Graph, edge: Edge): [code: string, message: string] | undefined {
  const { from, output, to, input } = ends(graph, edge);
  if (!from || !to) return ["unknown_phase", "Both phases must be this event's."];
  if (!output)
    return [
      "unknown_output",
      `"${from.name}" provides no ${edge.output} per ${edge.scope} in version ${from.version}.`,
    ];
  if (!input)
    return [
      "unknown_input",
      `"${to.name}" requires no ${edge.input} per ${edge.scope} in version ${to.version}.`,
    ];
  if (graph.phases.indexOf(from) >= graph.phases.indexOf(to)) {
    return leadsTo(graph, to.id, from.id)
      ? ["cycle", `Data would flow from "${to.name}" back into it.`]
      : ["backwards", `"${from.name}" comes after "${to.name}", so it cannot feed it.`];
  }
  if (graph.edges.find((other) => feeds(other, to.id, input)) !== edge) {
    return ["second_source", `${input.name} of "${to.name}" already has a source.`];
  }
  const reason = whyNotSatisfied(output.schema, input.schema);
  return reason
    ? ["schema_mismatch", `${output.name} does not satisfy ${input.name}: ${reason}.`]
    : undefined;
}

export function faultsOf(graph: Graph): FieldError[] {
  return graph.edges.flatMap((edge, index) => {
    const fault = faultOf(graph, edge);
    return fault ? [{ field: `edges.${index}`, code: fault[0], message: fault[1] }] : [];
  });
}

export interface UnmetInput {
  phaseId: string;
  input: string;
  scope: Scope;
  /** Edges from earlier outputs that have the input's name, or one of its alternatives, and fit. */
  suggestions: Edge[];
}

function suggestionsFor(earlier: readonly Phase[], to: Phase, input: Input): Edge[] {
  const { scope } = input;
  const names = [input.name, ...input.alternativeNames].map((name) => name.toLowerCase());
  return earlier.flatMap((from) =>
    from.provides
      .filter((output) => output.scope === scope && names.includes(output.name.toLowerCase()))
      .filter((output) => !whyNotSatisfied(output.schema, input.schema))
      .map(({ name }) => ({
        scope,
        fromPhaseId: from.id,
        output: name,
        toPhaseId: to.id,
        input: input.name,
      })),
  );
}

export function unmetInputs({ phases, edges }: Graph): UnmetInput[] {
  return phases.flatMap((phase, position) =>
    phase.requires
      .filter((input) => !edges.some((edge) => feeds(edge, phase.id, input)))
      .map((input) => ({
        phaseId: phase.id,
        input: input.name,
        scope: input.scope,
        suggestions: suggestionsFor(phases.slice(0, position), phase, input),
      })),
  );
}
