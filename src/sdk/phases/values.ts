import { type Schema, Validator } from "@cfworker/json-schema";
import type { Client } from "../client.ts";
import type { Resolution } from "../operations.generated.ts";
import { readId } from "../uuid.ts";
import { askProvider, type ProviderCall } from "./provider-call.ts";
import { ResolutionError } from "./resolution-error.ts";

/** By registration id. */
export type Values = Map<string, unknown>;

export const IDS_PER_CALL = 500;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function inPieces<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/** The value of one participant, or of the phase as a whole. */
export async function fetchValue(call: ProviderCall, registrationId?: string): Promise<unknown> {
  const { resolution } = call;
  const reply = await askProvider(call, registrationId);
  if (reply === undefined) return undefined;
  if (isRecord(reply) && resolution.output in reply) return reply[resolution.output];
  throw new ResolutionError("invalid", resolution, `the reply has no key "${resolution.output}"`);
}

/** A provider names each person by their id in the event, or by their id in its own phase. */
export async function fetchEveryValue(call: ProviderCall, api: Client): Promise<Values> {
  const { resolution, signal } = call;
  const reply = await askProvider(call);
  if (reply === undefined)
    throw new ResolutionError("unavailable", resolution, "its service answered 404");
  const isNamed = (item: unknown): item is Record<string, unknown> =>
    isRecord(item) &&
    typeof (item.courseParticipationID ?? item.coursePhaseParticipationID) === "string";
  if (!Array.isArray(reply) || !reply.every(isNamed)) {
    throw new ResolutionError("invalid", resolution, "the reply is not a list of participants");
  }

  const values: Values = new Map();
  const unmapped: Values = new Map();
  for (const item of reply) {
    const id = readId(item.courseParticipationID ?? item.coursePhaseParticipationID);
    if (id) (item.courseParticipationID ? values : unmapped).set(id, item[resolution.output]);
  }
  for (const ids of inPieces([...unmapped.keys()], IDS_PER_CALL)) {
    const query = { ids: ids.join() };
    const { items } = await api.listParticipationIds({ phase: resolution.phaseId, query, signal });
    for (const { id, registrationId } of items) values.set(registrationId, unmapped.get(id));
  }
  return values;
}

/** Judges values by the schema that the provider declared. */
export function judgeBy({
  schema,
}: Resolution): (value: unknown) => "good" | "missing" | "invalid" {
  const validator = new Validator(structuredClone(schema) as Schema, "2020-12");
  return (value) => {
    if (value === undefined) return "missing";
    if (validator.validate(value).valid) return "good";
    return value === null ? "missing" : "invalid";
  };
}
