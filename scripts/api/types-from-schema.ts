/** The part of JSON Schema that the OpenAPI document uses. */
export interface Schema {
  format?: string;
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  description?: string;
  /** A later version may add values to this `enum`, in replies too. */
  "x-extensible"?: boolean;
  items?: Schema;
  prefixItems?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

export function docComment(text: string | undefined): string {
  return text ? `/** ${text.replaceAll("*/", "* /").replace(/\s+/g, " ")} */\n` : "";
}

function objectType({ properties, required = [], additionalProperties }: Schema): string {
  const members = Object.entries(properties ?? {}).map(([name, schema]) => {
    const optional = required.includes(name) ? "" : "?";
    return `${docComment(schema.description)}${JSON.stringify(name)}${optional}: ${typeOf(schema)};`;
  });
  if (members.length > 0) return `{\n${members.join("\n")}\n}`;
  if (additionalProperties === false) return "Record<string, never>";
  const values =
    typeof additionalProperties === "object" ? typeOf(additionalProperties) : "unknown";
  return `{ [key: string]: ${values} }`;
}

function namedType(name: string, schema: Schema): string {
  if (name === "integer") return "number";
  if (name === "object") return objectType(schema);
  if (name !== "array") return name;
  if (schema.prefixItems) return `[${schema.prefixItems.map(typeOf).join(", ")}]`;
  return `(${typeOf(schema.items ?? {})})[]`;
}

/** The TypeScript type of the values that a schema allows. */
export function typeOf(schema: Schema): string {
  if (schema.$ref) return schema.$ref.slice(schema.$ref.lastIndexOf("/") + 1);
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  const options = schema.anyOf ?? schema.oneOf;
  if (options) return options.map(typeOf).join(" | ");
  if (schema.allOf) {
    const parts = schema.allOf.filter((part) => typeOf(part) !== "unknown");
    // The document spells a nullable reference as the reference and `["object", "null"]`.
    const isNullMark = (part: Schema): boolean =>
      !part.properties && Boolean(part.type?.includes("null"));
    const types = parts.filter((part) => !isNullMark(part)).map((part) => `(${typeOf(part)})`);
    return types.join(" & ") + (parts.some(isNullMark) ? " | null" : "");
  }
  if (!schema.type) return "unknown";
  return [schema.type]
    .flat()
    .map((name) => namedType(name, schema))
    .join(" | ");
}
