import type { Content, OpenApiDocument, Operation } from "../api/operations-source.ts";
import { type Comparison, schemaBreaks } from "./schema-breaks.ts";

type Sides = Omit<Comparison, "direction">;

function contentBreaks(
  before: Content | undefined,
  after: Content | undefined,
  at: string,
  how: Comparison,
): string[] {
  return Object.entries(before ?? {}).flatMap(([mediaType, { schema }]) =>
    after?.[mediaType]
      ? schemaBreaks(schema, after[mediaType].schema, at, how)
      : [`${at} can no longer be ${mediaType}`],
  );
}

function parameterBreaks(before: Operation, after: Operation, how: Comparison): string[] {
  const [had, has] = [before, after].map(
    ({ parameters = [] }) => new Map(parameters.map((each) => [`${each.in}.${each.name}`, each])),
  );
  const changed = [...(had ?? [])].flatMap(([at, { schema }]) => {
    const kept = has?.get(at);
    return kept ? schemaBreaks(schema, kept.schema, at, how) : [`${at} was removed`];
  });
  const demanded = [...(has ?? [])]
    .filter(([at, { required }]) => required && !had?.get(at)?.required)
    .map(([at]) => `${at} is now required`);
  return [...changed, ...demanded];
}

function requestBreaks(before: Operation, after: Operation, sides: Sides): string[] {
  const how = { ...sides, direction: "input" } as const;
  const [had, has] = [before.requestBody, after.requestBody];
  return [
    ...parameterBreaks(before, after, how),
    ...(has?.required && !had?.required ? ["a body is now required"] : []),
    ...contentBreaks(had?.content, has?.content, "body", how),
  ];
}

function replyBreaks(before: Operation, after: Operation, sides: Sides): string[] {
  const how = { ...sides, direction: "output" } as const;
  const changed = Object.entries(before.responses).flatMap(([status, { content }]) => {
    const kept = after.responses[status];
    if (!kept) return [`the reply ${status} was removed`];
    return contentBreaks(content, kept.content, status === "default" ? "problem" : "reply", how);
  });
  // A client is ready for any refusal, but only for the successes that it was told of.
  const added = Object.keys(after.responses)
    .filter((status) => /^[23]/.test(status) && !before.responses[status])
    .map((status) => `the reply may now be ${status}`);
  return [...changed, ...added];
}

function credentialBreaks({ security: had = [] }: Operation, after: Operation): string[] {
  const namesOf = (ways: object[]): string[] => ways.map((way) => Object.keys(way).join(" and "));
  const has = namesOf(after.security ?? []);
  if (has.length === 0) return [];
  if (had.length === 0) return ["a credential is now required"];
  return namesOf(had)
    .filter((name) => !has.includes(name))
    .map((name) => `the credential ${name} is no longer taken`);
}

function operationBreaks(before: Operation, after: Operation | undefined, sides: Sides): string[] {
  if (!after) return ["the route was removed"];
  const isRenamed = after.operationId !== before.operationId;
  return [
    ...(isRenamed ? [`the operation id ${before.operationId} was removed`] : []),
    ...credentialBreaks(before, after),
    ...requestBreaks(before, after, sides),
    ...replyBreaks(before, after, sides),
  ];
}

/** Each way in which a client of the released document could fail against the current one. */
export function openApiBreaks(released: OpenApiDocument, current: OpenApiDocument): string[] {
  const sides = { released: released.components.schemas, current: current.components.schemas };
  const routes = Object.entries(released.paths).flatMap(([path, byMethod]) =>
    Object.entries(byMethod).flatMap(([method, operation]) =>
      operationBreaks(operation, current.paths[path]?.[method], sides).map(
        (sentence) => `${method.toUpperCase()} ${path}: ${sentence}`,
      ),
    ),
  );
  // The typed client exports each under its name.
  const schemas = Object.keys(sides.released)
    .filter((name) => !sides.current[name])
    .map((name) => `The schema ${name} was removed`);
  return [...routes, ...schemas];
}
