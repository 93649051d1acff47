import { describe, expect, it, vi } from "vitest";
import { describeApi } from "../../src/api/framework/openapi.ts";
import { ROUTE_GROUPS, ROUTES } from "../../src/api/routes.ts";
import { ACTIONS } from "../../src/core/kernel/rights/actions.ts";
import { ALL_REFUSALS } from "../../src/core/manifests.ts";
import deployed from "../../src/index.ts";
import { newEvent, theAdmin } from "../support/fixtures.ts";
import { client, ORIGIN, ok, outcome, send, stranger } from "../support/http.ts";
import { createExecutionContext, env } from "../support/workerd.ts";

const JSON_TYPE = { "content-type": "application/json" };

const fetchDeployed = (path, settings = {}) =>
  deployed.fetch(new Request(ORIGIN + path), { ...env, ...settings }, createExecutionContext());

describe("errors", () => {
  it("are problem documents with a code and the request's id", async () => {
    const { status, headers, body } = await stranger.get("/api/v1/nothing-here");
    expect(status).toBe(404);
    expect(headers.get("content-type")).toBe("application/problem+json");
    expect(body).toMatchObject({ status: 404, title: "Not Found", code: "route_not_found" });
    expect(body.requestId).toBe(headers.get("x-request-id"));
  });

  it("tell a missing token from a bad one", async () => {
    expect(await outcome(stranger.post("/api/v1/events"))).toBe("401 unauthenticated");
    expect(await outcome(client("nonsense").post("/api/v1/events"))).toBe("401 invalid_token");
  });

  it("show nothing of a fault but its id, which finds it in the log", async () => {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    const broken = {
      prepare() {
        throw new Error("the wiring melted");
      },
    };
    const response = await fetchDeployed("/api/v1/events", { DB: broken });
    const text = await response.text();
    expect(response.status).toBe(500);
    expect(text).not.toContain("melted");
    expect(JSON.parse(logged.mock.calls[0][0])).toMatchObject({
      requestId: JSON.parse(text).requestId,
      error: "the wiring melted",
    });
  });
});

describe("request bodies", () => {
  const post = async (raw, headers = JSON_TYPE) =>
    outcome((await theAdmin()).post("/api/v1/events", undefined, { raw, headers }));
  const nested = (levels) => `${'{"a":'.repeat(levels)}1${"}".repeat(levels)}`;

  it("must be JSON, and say so", async () => {
    expect(await post('{"slug":')).toBe("400 malformed_json");
    expect(await post("{}", { "content-type": "text/plain" })).toBe("415 unsupported_media_type");
  });

  it("may be 32 levels deep and no more", async () => {
    expect(await post(nested(32))).toBe("400 invalid_input");
    expect(await post(nested(33))).toBe("400 json_too_deep");
    expect(await post("[".repeat(400_000) + "]".repeat(400_000))).toMatch(/^400 /);
  });

  it("may be 1 MB and no more, with or without a declared length", async () => {
    const padded = (size) => `{}${" ".repeat(size - 2)}`;
    expect(await post(padded(1_000_000))).toBe("400 invalid_input");
    expect(await post(padded(1_000_001))).toBe("413 body_too_large");
    expect(await post(new Response(padded(1_000_001)).body)).toBe("413 body_too_large");
  });

  it("are not acted on when the query has an unknown parameter", async () => {
    const event = await newEvent();
    const { body } = await event.organizer.patch(`${event.url}?dryrun=true`, { name: "Changed" });
    expect(body.errors).toMatchObject([{ field: "dryrun", code: "unknown_field" }]);
    expect((await ok(stranger.get(event.url))).name).toBe(event.name);
  });
});

describe("browsers", () => {
  it.each([
    ["https://site.test", "https://site.test"],
    ["https://site.test.example.com", null],
    ["http://site.test", null],
    ["null", null],
  ])("at %s get CORS for %s", async (origin, allowed) => {
    for (const method of ["OPTIONS", "GET"]) {
      const { headers } = await send(method, "/api/v1/events", { headers: { origin } });
      expect(headers.get("access-control-allow-origin")).toBe(allowed);
    }
  });

  it("may use the cookie only from a trusted origin", async () => {
    const event = await newEvent();
    const cookie = `hackdesk_session=${event.organizer.token}`;
    const renameFrom = (origin) =>
      outcome(stranger.patch(event.url, { name: origin }, { headers: { cookie, origin } }));
    expect(await renameFrom("https://site.test")).toBe("200");
    expect(await renameFrom(ORIGIN)).toBe("200");
    expect(await renameFrom("https://elsewhere.test")).toBe("403 untrusted_origin");
  });
});

describe("the deployed Worker", () => {
  it("has no mailbox and no meter", async () => {
    const response = await fetchDeployed("/dev/mail");
    expect(response.status).toBe(404);
    expect(response.headers.has("x-d1-usage")).toBe(false);
  });

  it("refuses to serve without a setting, and names it", async () => {
    const response = await fetchDeployed("/health/live", { HACKDESK_SECRET: undefined });
    expect(response.status).toBe(503);
    expect((await response.json()).detail).toBe("HACKDESK_SECRET is not set.");
  });

  it("logs each request by its route, without the path's values", async () => {
    const logged = vi.spyOn(console, "info").mockImplementation(() => {});
    const response = await fetchDeployed("/api/v1/events/some-slug", { LOG_LEVEL: "info" });
    expect(JSON.parse(logged.mock.calls[0][0])).toMatchObject({
      requestId: response.headers.get("x-request-id"),
      route: "/api/v1/events/:event",
      status: 404,
    });
  });

  it("reports its health", async () => {
    expect((await fetchDeployed("/health/live")).status).toBe(204);
    expect((await fetchDeployed("/health/ready")).status).toBe(204);
  });
});

it("describes every route once in OpenAPI 3.1", async () => {
  const document = await ok(stranger.get("/openapi.json"));
  const ids = Object.values(document.paths).flatMap((byMethod) =>
    Object.values(byMethod).map(({ operationId }) => operationId),
  );
  expect(document.openapi).toBe("3.1.0");
  expect(new Set(ids).size).toBe(ROUTES.length);
});

it("lets no expression's flag into a pattern of the OpenAPI document", async () => {
  const { text } = await stranger.get("/openapi.json");
  expect(text.match(/"pattern":"[^"]*\/[a-z]+"/g)).toBeNull();
});

describe("names", () => {
  const { paths, components } = describeApi(ROUTE_GROUPS);
  const operations = Object.values(ROUTE_GROUPS).flatMap((group) =>
    Object.entries(group).map(([id, route]) => ({ id, ...route })),
  );
  const idsWhere = (isWrong) => operations.filter(isWrong).map(({ id }) => id);
  const unlike = (pattern, names) => [...new Set(names)].filter((name) => !pattern.test(name));

  const partsOf = (node) =>
    node && typeof node === "object" ? [node, ...Object.values(node).flatMap(partsOf)] : [];
  const parts = partsOf({ paths, components });
  const fields = parts.flatMap((part) =>
    part.in === "query" ? [[part.name, part.schema]] : Object.entries(part.properties ?? {}),
  );
  const fieldsWhere = (holds) => fields.filter(([, schema]) => holds(schema)).map(([name]) => name);

  const CAMEL = /^[a-z][a-zA-Z\d]*$/;
  const KEBAB = "[a-z]+(-[a-z]+)*";

  it("are kebab-case in paths, with each parameter named for its thing", () => {
    const segments = operations.flatMap(({ path }) => path.replace("/v1", "").split("/").slice(1));
    expect(unlike(new RegExp(`^(${KEBAB}(\\.[a-z]+)?|\\{[a-zA-Z]+\\})$`), segments)).toEqual([]);
    expect(idsWhere(({ path }) => /\{id\}|Id\}|[^}]\/\{name\}/.test(path))).toEqual([]);
  });

  it("begin an operation's id with the verb of its method", () => {
    const verbs = { PATCH: /^update/, PUT: /^(save|set|upload|publish|follow)/ };
    const methods = { get: "GET", list: "GET", update: "PATCH", save: "PUT", delete: "DELETE" };
    expect(idsWhere(({ id, method }) => verbs[method]?.test(id) === false)).toEqual([]);
    expect(
      idsWhere(({ id, method }) => (methods[/^[a-z]+/.exec(id)[0]] ?? method) !== method),
    ).toEqual([]);
    expect(idsWhere(({ id }) => /^(edit|patch|post|put|find)|My|Deployment/.test(id))).toEqual([]);
    expect(idsWhere(({ id, status }) => id.startsWith("create") && status !== 201)).toEqual([]);
  });

  it("say Own below /me, and Event where the deployment has the same route", () => {
    const isPlain = (id) => /^(get|list|create|update|save|delete)/.test(id);
    expect(
      idsWhere(({ id, path }) => /\/me\//.test(path) && isPlain(id) && !id.includes("Own")),
    ).toEqual([]);
    const byRoute = new Map(operations.map(({ id, method, path }) => [method + path, id]));
    const misnamed = idsWhere(({ id, method, path }) => {
      const twin = byRoute.get(method + path.replace("/events/{event}/", "/"));
      return twin && twin !== id && !path.includes("/me") && id.replace("Event", "") !== twin;
    });
    expect(misnamed).toEqual([]);
  });

  it("put lists in items, and say of a dry run that it was one", () => {
    expect(idsWhere(({ id, reply }) => /^(list|search)/.test(id) && !reply.shape.items)).toEqual(
      [],
    );
    expect(idsWhere(({ query, reply }) => query?.shape.cursor && !reply.shape.nextCursor)).toEqual(
      [],
    );
    expect(idsWhere(({ query, reply }) => query?.shape.dryRun && !reply.shape.dryRun)).toEqual([]);
  });

  it("are camelCase in fields, and tell an instant or an id", () => {
    const isInstant = ({ format }) => format === "date-time";
    const isId = ({ pattern }) => pattern?.includes("{24}");
    const isBoolean = ({ type }) => type === "boolean";
    expect(unlike(CAMEL, fieldsWhere(Boolean))).toEqual([]);
    expect(unlike(/At$|^(at|since|until)$/, fieldsWhere(isInstant))).toEqual([]);
    expect(fieldsWhere((schema) => !isInstant(schema)).filter((name) => /At$/.test(name))).toEqual(
      [],
    );
    expect(unlike(/^id$|Id$/, fieldsWhere(isId))).toEqual([]);
    expect(unlike(/^(?!is[A-Z])/, fieldsWhere(isBoolean))).toEqual([]);
  });

  it("of schemas never stand for null as well", () => {
    const nullable = Object.entries(components.schemas).filter(([, { type }]) =>
      Array.isArray(type),
    );
    expect(nullable.map(([name]) => name)).toEqual([]);
    expect(parts.filter(({ allOf }) => allOf?.some(({ type }) => Array.isArray(type)))).toEqual([]);
  });

  it("have one spelling in enums, schemas, refusals and grants", () => {
    const values = parts
      .flatMap((part) => part.enum ?? [])
      .filter((value) => typeof value === "string");
    expect(
      unlike(
        CAMEL,
        values.filter((value) => !(value in ACTIONS)),
      ),
    ).toEqual([]);
    expect(unlike(/^[A-Z][a-zA-Z]+$/, Object.keys(components.schemas))).toEqual([]);
    expect(
      unlike(
        /^[a-z]+(_[a-z]+)*$/,
        ALL_REFUSALS.map(({ code }) => code),
      ),
    ).toEqual([]);
    expect(unlike(new RegExp(`^${KEBAB}:${KEBAB}$`), Object.keys(ACTIONS))).toEqual([]);
  });
});
