import { docComment, type Schema, typeOf } from "./types-from-schema.ts";

export type Content = Record<string, { schema: Schema }>;

export interface Operation {
  operationId: string;
  summary: string;
  security?: object[];
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

const JSON_TYPE = "application/json";

export function jsonSchemaOf(content: Content | undefined): Schema | undefined {
  return content?.[JSON_TYPE]?.schema;
}

export function successOf({ responses }: Operation): Content | undefined {
  return Object.entries(responses).find(([status]) => status !== "default")?.[1].content;
}

function inputType({ parameters = [], requestBody }: Operation): string {
  const within = (place: string): typeof parameters => parameters.filter((p) => p.in === place);
  const members = within("path").map(({ name }) => `${name}: string;`);

  const query = within("query");
  if (query.length > 0) {
    const required = query.filter((p) => p.required).map(({ name }) => name);
    const properties = Object.fromEntries(query.map(({ name, schema }) => [name, schema]));
    const type = typeOf({ type: "object", properties, required });
    members.push(`query${required.length > 0 ? "" : "?"}: ${type};`);
  }
  if (requestBody) {
    const schema = jsonSchemaOf(requestBody.content);
    const optional = requestBody.required ? "" : "?";
    const isJson = schema && schema.format !== "binary";
    members.push(isJson ? `body${optional}: ${typeOf(schema)};` : "file: Upload;");
  }
  if (within("header").length > 0) members.push("idempotencyKey?: string;");
  return members.length > 0 ? `{\n${members.join("\n")}\n}` : "object";
}

function outputOf(operation: Operation): { kind: string; type: string } {
  const content = successOf(operation);
  const schema = jsonSchemaOf(content);
  if (!content) return { kind: "none", type: "undefined" };
  const isJson = schema && Object.keys(content).length === 1 && schema.type !== "string";
  return isJson ? { kind: "json", type: typeOf(schema) } : { kind: "raw", type: "Response" };
}

/** The source of the typed client's table of operations and their types. */
export function operationsSource({ paths, components }: OpenApiDocument): string {
  const operations = Object.entries(paths).flatMap(([path, byMethod]) =>
    Object.entries(byMethod).map(([method, operation]) => ({ path, method, operation })),
  );
  const schemas = Object.entries(components.schemas).map(
    ([name, schema]) => `${docComment(schema.description)}export type ${name} = ${typeOf(schema)};`,
  );
  const signatures = operations.map(
    ({ operation }) =>
      `${docComment(operation.summary)}${operation.operationId}: {\n` +
      `input: ${inputType(operation)};\noutput: ${outputOf(operation).type};\n};`,
  );
  const table = operations.map(({ path, method, operation }) => {
    const entry = [method.toUpperCase(), path, outputOf(operation).kind];
    return `${operation.operationId}: ${JSON.stringify(entry)},`;
  });
  return [
    "// Made from the routes by `npm run generate`. Do not edit.",
    "export type Upload = Blob | Uint8Array<ArrayBuffer> | string;",
    ...schemas,
    `export interface Operations {\n${signatures.join("\n")}\n}`,
    `export const OPERATIONS = {\n${table.join("\n")}\n} as const;\n`,
  ].join("\n\n");
}
