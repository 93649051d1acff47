import * as z from "zod";
import { digest } from "../../../platform/secrets.ts";
import { shortName } from "../../model/forms/definition.ts";
import type { JsonSchema } from "./json-schema.ts";

export type Data = Record<string, unknown>;

export const PASS_STATUSES = ["passed", "failed", "notAssessed"] as const;

export type PassStatus = (typeof PASS_STATUSES)[number];

/** The `endpoint` of a DTO that Hackdesk stores itself. */
export const CORE = "core";

export const scopeSchema = z
  .enum(["participation", "phase"])
  .describe("One per participant, or one in all.");

export type Scope = z.output<typeof scopeSchema>;

export const dtoName = z
  .string()
  .regex(/^[A-Za-z]\w{0,63}$/, "Use letters, digits and underscores.")
  .refine((name) => !(name in Object.prototype), "This name is reserved.");

export const versionSchema = z.int().min(1).max(1000);

const dto = {
  name: dtoName,
  scope: scopeSchema.default("participation"),
  version: versionSchema
    .default(1)
    .describe("It holds from this version until a later one replaces it."),
  schema: (z.record(z.string(), z.unknown()) as z.ZodType<JsonSchema, JsonSchema>).describe(
    "A JSON Schema.",
  ),
};

export const outputSchema = z
  .strictObject({
    ...dto,
    endpoint: z
      .string()
      .max(200)
      .regex(/^\/?[\w-]+(\/[\w-]+)*\/?$/, "Must be a plain path, such as /seats.")
      .default(CORE)
      .describe("The path at which the service serves it, or `core`."),
  })
  .meta({ id: "PhaseOutput" });

export const inputSchema = z
  .strictObject({ ...dto, alternativeNames: z.array(dtoName).max(20).default([]) })
  .meta({ id: "PhaseInput" });

export type Output = z.output<typeof outputSchema>;

export type Input = z.output<typeof inputSchema>;

export const phaseTypeFieldsSchema = z.strictObject({
  description: z.string().max(2000).default(""),
  baseUrl: z
    .string()
    .max(500)
    .nullable()
    .default(null)
    .describe("Null if Hackdesk stores all its data."),
  provides: z.array(outputSchema).max(50).default([]),
  requires: z.array(inputSchema).max(50).default([]),
});

export const phaseTypeName = shortName;

export interface PhaseType extends z.output<typeof phaseTypeFieldsSchema> {
  id: string;
  name: string;
  builtIn: boolean;
}

/** An id that follows from names, for things that are declared and not stored as rows. */
export function derivedId(...parts: (string | number)[]): string {
  return digest(parts.join("/")).slice(0, 24);
}

/** Of each DTO, the newest version that is not newer than `version`. */
export function atVersion<Dto extends Output | Input>(
  dtos: readonly Dto[],
  version: number,
): Dto[] {
  const eligible = dtos
    .filter((each) => each.version <= version)
    .sort((a, b) => a.version - b.version);
  return [...new Map(eligible.map((each) => [`${each.scope} ${each.name}`, each])).values()];
}
