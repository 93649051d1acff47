import * as z from "zod";

const typeName = z.enum(["string", "number", "integer", "boolean", "object", "array", "null"]);

type TypeName = z.output<typeof typeName>;

export interface JsonSchema {
  type?: TypeName | TypeName[];
  enum?: unknown[];
  const?: unknown;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: boolean | JsonSchema;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  [otherKeyword: string]: unknown;
}

const BOUNDS = [
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "minProperties",
  "maxProperties",
];
const NOTES = ["$schema", "title", "description", "default", "example", "examples", "deprecated"];

/**
 * The keywords that a DTO may use. `$ref`, `allOf` and `not` are left out because `whyNotSatisfied`
 * could not vouch for them, and `pattern` because it would not run in linear time.
 */
export const supportedSchema: z.ZodType<JsonSchema> = z.lazy(() =>
  z
    .strictObject({
      ...Object.fromEntries(BOUNDS.map((keyword) => [keyword, z.number()])),
      ...Object.fromEntries(NOTES.map((keyword) => [keyword, z.unknown()])),
      type: z.union([typeName, z.array(typeName).min(1).max(7)]),
      enum: z.array(z.unknown()).min(1),
      const: z.unknown(),
      format: z.string(),
      multipleOf: z.number().positive(),
      uniqueItems: z.boolean(),
      properties: z.record(z.string(), supportedSchema),
      required: z.array(z.string()),
      additionalProperties: z.union([z.boolean(), supportedSchema]),
      items: supportedSchema,
      anyOf: z.array(supportedSchema).min(1).max(20),
      oneOf: z.array(supportedSchema).min(1).max(20),
    })
    .partial(),
);

/** The schema without its notes. A validator takes an example's `id` for a schema's, and throws. */
export function withoutNotes(schema: JsonSchema): JsonSchema {
  const { properties, additionalProperties: others, items, anyOf, oneOf } = schema;
  const inner = Object.entries(properties ?? {}).map(([name, each]) => [name, withoutNotes(each)]);
  return {
    ...Object.fromEntries(Object.entries(schema).filter(([keyword]) => !NOTES.includes(keyword))),
    ...(properties && { properties: Object.fromEntries(inner) }),
    ...(typeof others === "object" && { additionalProperties: withoutNotes(others) }),
    ...(items && { items: withoutNotes(items) }),
    ...(anyOf && { anyOf: anyOf.map(withoutNotes) }),
    ...(oneOf && { oneOf: oneOf.map(withoutNotes) }),
  };
}

function typeOf(value: unknown): TypeName {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return Number.isInteger(value) ? "integer" : (typeof value as TypeName);
}

const valuesOf = (schema: JsonSchema): unknown[] | undefined =>
  "const" in schema ? [schema.const] : schema.enum;

function merged(outer: JsonSchema, option: JsonSchema): JsonSchema {
  return {
    ...outer,
    ...option,
    properties: { ...outer.properties, ...option.properties },
    required: [...(outer.required ?? []), ...(option.required ?? [])],
  };
}

/** The alternatives that a provider may send, each of one type and with no options of its own. */
function casesOf(schema: JsonSchema): JsonSchema[] {
  const { anyOf, oneOf, ...outer } = schema;
  const options = anyOf ?? oneOf;
  if (options) return options.flatMap((option) => casesOf(merged(outer, option)));
  const values = valuesOf(schema);
  if (values) return values.map((value) => ({ ...schema, const: value, type: typeOf(value) }));
  return Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : [schema];
}

function whyNotInside(
  provided: JsonSchema,
  required: JsonSchema,
  path: string,
): string | undefined {
  if (provided.type === "array" || provided.type === undefined) {
    const reason =
      required.items && whyNotSatisfied(provided.items ?? {}, required.items, `${path}[]`);
    if (reason) return reason;
  }
  if (provided.type !== "object" && provided.type !== undefined) return undefined;

  const offered = new Map(Object.entries(provided.properties ?? {}));
  const lacking = required.required?.find((name) => !provided.required?.includes(name));
  if (lacking !== undefined) {
    return `${path}.${lacking} is required, but is ${offered.has(lacking) ? "optional" : "not provided"}`;
  }
  for (const [name, wanted] of Object.entries(required.properties ?? {})) {
    const given = offered.get(name) ?? (provided.required?.includes(name) ? {} : undefined);
    const reason = given && whyNotSatisfied(given, wanted, `${path}.${name}`);
    if (reason) return reason;
  }
  return undefined;
}

function whyCaseFails(
  provided: JsonSchema,
  required: JsonSchema,
  path: string,
): string | undefined {
  const types = required.type && [required.type].flat();
  const fits = (type: TypeName): boolean =>
    type === provided.type || (type === "number" && provided.type === "integer");
  if (types && !types.some(fits))
    return `${path} must be ${types.join(" or ")}, but may be ${provided.type ?? "anything"}`;

  const allowed = valuesOf(required)?.map((value) => JSON.stringify(value));
  const sent = "const" in provided ? JSON.stringify(provided.const) : undefined;
  if (allowed && (sent === undefined || !allowed.includes(sent))) {
    return `${path} must be one of ${allowed.join(", ")}, but may be ${sent ?? "anything else"}`;
  }
  for (const options of [required.anyOf, required.oneOf]) {
    if (options?.every((option) => whyCaseFails(provided, option, path))) {
      return `${path} may be ${sent ?? provided.type ?? "anything"}, which fits none of the required options`;
    }
  }
  return whyNotInside(provided, required, path);
}

/** Where a value that `provided` allows could break `required`. Bounds and formats play no part. */
export function whyNotSatisfied(
  provided: JsonSchema,
  required: JsonSchema,
  path = "$",
): string | undefined {
  for (const each of casesOf(provided)) {
    const reason = whyCaseFails(each, required, path);
    if (reason) return reason;
  }
  return undefined;
}
