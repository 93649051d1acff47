import {
  OpenAPIRegistry,
  OpenApiGeneratorV31,
  type ResponseConfig,
  type RouteConfig,
  type ZodContentObject,
} from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import { SESSION_COOKIE } from "./middleware.ts";
import { problemSchema } from "./problem.ts";
import type { Route } from "./route.ts";

/** Routes by operation id, under the heading that the reference lists them by. */
export type RouteGroups = Readonly<Record<string, Readonly<Record<string, Route>>>>;

function describeAccess(access: Access): string {
  if (access === "public") return "anyone";
  if (access === "signed-in") return "anyone who is signed in or has an API token";
  if (access === "session") return "anyone who is signed in, but no API token";
  return access.map(({ action, reach }) => `\`${action}\` (${reach})`).join(" or ");
}

function binary(mediaTypes: readonly string[]): ZodContentObject {
  const schema = { type: "string", format: "binary" } as const;
  return Object.fromEntries(mediaTypes.map((mediaType) => [mediaType, { schema }]));
}

const json = (schema: z.ZodType): ZodContentObject => ({ "application/json": { schema } });

function successOf({ reply, status = 200 }: Route): Record<number, ResponseConfig> {
  if (reply === undefined) return { 204: { description: "Done." } };
  const content = reply instanceof z.ZodType ? json(reply) : binary(reply);
  return { [status]: { description: "Done.", content } };
}

function requestOf({ path, query, body, upload, idempotent }: Route): RouteConfig["request"] {
  const params = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => [
    name,
    name === "event" ? z.string().describe("The event's slug, or `current`.") : z.string(),
  ]);
  return {
    params: z.object(Object.fromEntries(params)),
    query,
    headers: idempotent && z.object({ "Idempotency-Key": z.string().max(255).optional() }),
    ...(body && { body: { required: !body.safeParse({}).success, content: json(body) } }),
    ...(upload && { body: { required: true, content: binary(upload) } }),
  };
}

export function describeApi(groups: RouteGroups): object {
  const registry = new OpenAPIRegistry();
  registry.registerComponent("securitySchemes", "bearer", { type: "http", scheme: "bearer" });
  registry.registerComponent("securitySchemes", "cookie", {
    type: "apiKey",
    in: "cookie",
    name: SESSION_COOKIE,
  });
  for (const [tag, routes] of Object.entries(groups)) {
    for (const [operationId, route] of Object.entries(routes)) {
      registry.registerPath({
        operationId,
        tags: [tag],
        method: route.method.toLowerCase() as RouteConfig["method"],
        path: route.path,
        summary: route.summary,
        description:
          `${route.description ?? ""}\n\n**Who:** ${describeAccess(route.access)}.`.trim(),
        security: route.access === "public" ? [] : [{ bearer: [] }, { cookie: [] }],
        request: requestOf(route),
        responses: {
          ...successOf(route),
          default: {
            description: "Refused.",
            content: { "application/problem+json": { schema: problemSchema } },
          },
        },
      });
    }
  }
  return new OpenApiGeneratorV31(registry.definitions).generateDocument({
    openapi: "3.1.0",
    info: {
      title: "Hackdesk",
      version: "1",
      description: "The native API of the backend that runs a hackathon from sign-up to prize.",
      license: { name: "MIT", identifier: "MIT" },
    },
    tags: Object.keys(groups).map((name) => ({ name })),
  });
}
