import { describe, expect, it } from "vitest";
import { openApiBreaks } from "../../scripts/release/openapi-breaks.ts";
import { promiseBreaks } from "../../scripts/release/promise-breaks.ts";
import { describeApi } from "../../src/api/framework/openapi.ts";
import { ROUTE_GROUPS } from "../../src/api/routes.ts";
import { all, self } from "../../src/core/kernel/rights/grants.ts";

const [TEXT, NUMBER, INTEGER] = ["string", "number", "integer"].map((type) => ({ type }));
const json = (schema) => ({ "application/json": { schema } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, ...required) => ({ type: "object", properties, required });
const list = (items) => ({ type: "array", items });
const record = (values) => ({ type: "object", additionalProperties: values });
const oneOf = (...values) => ({ type: "string", enum: values });
const text = (keywords) => ({ ...TEXT, ...keywords });
const tree = (leaf) => ({ anyOf: [leaf, object({ children: list(ref("Thing")) }, "children")] });

function documentWith(operation, schemas = {}) {
  const post = { operationId: "act", responses: { 204: {} }, ...operation };
  return { paths: { "/things": { post } }, components: { schemas } };
}

/** What breaks when the schema `Thing` changes, in a request and in a reply. */
function breaksOf(before, after) {
  const uses = [
    { requestBody: { content: json(ref("Thing")) } },
    { responses: { 200: { content: json(ref("Thing")) } } },
  ];
  return uses.map((use) => {
    const [released, current] = [before, after].map((Thing) =>
      documentWith(use, { Thing, Named: object({ a: TEXT }, "a") }),
    );
    return openApiBreaks(released, current).join("; ").replaceAll("POST /things: ", "");
  });
}

describe("a schema", () => {
  // The narrower, the wider, what narrowing does to a request and what widening does to a reply.
  it.each([
    [INTEGER, NUMBER, "body no longer takes any number", "reply may now be any number"],
    [TEXT, {}, "body no longer takes any value", "reply may now be any value"],
    [TEXT, { type: ["string", "null"] }, "body no longer takes null", "reply may now be null"],
    [TEXT, { anyOf: [TEXT, NUMBER] }, "no longer takes any number", "may now be any number"],
    [TEXT, { oneOf: [TEXT, NUMBER] }, "no longer takes any number", "may now be any number"],
    [ref("Named"), { allOf: [ref("Named"), { type: ["object", "null"] }] }, "null", "null"],
    [oneOf("a"), oneOf("a", "b"), 'body no longer takes "b"', 'reply may now be "b"'],
    [{ const: "a" }, text({ maxLength: 1 }), "no longer takes any string", "may now be any string"],
    [text({ maxLength: 5 }), text({ maxLength: 6 }), "maxLength 5, and had 6", "maxLength 6"],
    [text({ minLength: 1 }), TEXT, "minLength 1, and had none", "minLength none"],
    [text({ pattern: "^a" }), TEXT, "pattern", "pattern"],
    [text({ format: "date-time" }), TEXT, "format", "format"],
    [text({ not: { const: "a" } }), TEXT, "has not", "has not"],
    [{ ...NUMBER, minimum: 1 }, { ...NUMBER, minimum: 0 }, "minimum 1", "minimum 0"],
    [{ ...list(TEXT), maxItems: 1 }, list(TEXT), "maxItems 1", "maxItems none"],
    [list(INTEGER), list(NUMBER), "body[] no longer takes", "reply[] may now be"],
    [record(INTEGER), record(NUMBER), "body.* no longer takes", "reply.* may now be"],
    [object({ a: TEXT }, "a"), object({ a: TEXT }), "a is now required", "a may now be absent"],
    [object({ a: INTEGER }), object({ a: NUMBER }), "body.a no longer", "reply.a may now"],
    [tree(INTEGER), tree(NUMBER), "body no longer takes any number", "reply may now be any number"],
    [
      { anyOf: [object({ a: TEXT }, "a"), object({ b: INTEGER }, "b")] },
      { anyOf: [object({ a: TEXT }, "a"), object({ b: NUMBER }, "b")] },
      "body.b no longer takes any number",
      "reply.b may now be any number",
    ],
  ])("%j may become %j in a request alone, and back in a reply alone", (narrow, wide, a, b) => {
    expect(breaksOf(wide, narrow)).toEqual([expect.stringContaining(a), ""]);
    expect(breaksOf(narrow, wide)).toEqual(["", expect.stringContaining(b)]);
  });

  it.each([
    [object({ a: TEXT }), object({}), "body.a was removed", "reply.a was removed"],
    [TEXT, NUMBER, "body no longer takes any string", "reply may now be any number"],
    [object({}), object({ a: TEXT }, "a"), "body.a is now required", ""],
    [
      object({}),
      { ...object({}), additionalProperties: false },
      "body no longer has keys of any name",
      "",
    ],
    [
      record(NUMBER),
      { ...record(NUMBER), properties: { a: INTEGER } },
      "body.a no longer takes any number",
      "",
    ],
    [oneOf("a", "b"), { ...oneOf("a", "b"), "x-extensible": true }, "", "reply is now extensible"],
    [text({ default: "a" }), text({ default: "b" }), 'body has the default "b", and had "a"', ""],
  ])("%j cannot become %j", (before, after, inRequest, inReply) => {
    expect(breaksOf(before, after)).toEqual([inRequest, inReply]);
  });

  it.each([
    [object({}), object({ a: TEXT })],
    [
      { ...object({}), additionalProperties: false },
      { ...object({ a: TEXT }), additionalProperties: false },
    ],
    [TEXT, text({ description: "New words", deprecated: true, default: "a" })],
    [object({ a: TEXT }, "a"), ref("Named")],
    [{ allOf: [object({ a: TEXT }, "a"), object({ b: TEXT })] }, object({ a: TEXT, b: TEXT }, "a")],
    [{ type: ["string", "null"] }, { anyOf: [{ type: "null" }, TEXT] }],
    [oneOf("a", "b"), { anyOf: [{ const: "b" }, { const: "a" }] }],
    [{ ...oneOf("a"), "x-extensible": true }, oneOf("a", "b")],
    [tree(TEXT), tree(TEXT)],
  ])("%j may become %j anywhere", (before, after) => {
    expect(breaksOf(before, after)).toEqual(["", ""]);
  });
});

describe("an operation", () => {
  const limit = (more) => ({ parameters: [{ in: "query", name: "n", schema: NUMBER, ...more }] });
  const body = (required, content = json(TEXT)) => ({ requestBody: { required, content } });
  const csv = { "text/csv": { schema: TEXT } };
  const reply = (content) => ({ responses: { 200: { content } } });
  const [bearer, cookie] = [{ bearer: [] }, { cookie: [] }];
  const between = (a, b) => openApiBreaks(documentWith(a), documentWith(b));

  it.each([
    ["query.n was removed", limit(), {}],
    ["query.n is now required", limit(), limit({ required: true })],
    ["query.n no longer takes any number", limit(), limit({ schema: INTEGER })],
    ["a body is now required", body(false), body(true)],
    ["body can no longer be application/json", body(false), {}],
    ["body can no longer be text/csv", body(true, { ...csv, ...json(TEXT) }), body(true)],
    ["reply can no longer be text/csv", reply({ ...csv, ...json(TEXT) }), reply(json(TEXT))],
    ["the reply 404 was removed", { responses: { 204: {}, 404: {} } }, {}],
    ["a credential is now required", { security: [] }, { security: [bearer] }],
    [
      "the credential cookie is no longer taken",
      { security: [bearer, cookie] },
      { security: [bearer] },
    ],
  ])("breaks when %s, and not the other way round", (sentence, before, after) => {
    expect(between(before, after)).toEqual([`POST /things: ${sentence}`]);
    expect(between(after, before)).toEqual([]);
  });

  it.each([
    ["the operation id act was removed", { operationId: "perform" }],
    ["query.n is now required", limit({ required: true })],
    ["the reply may now be 202", { responses: { 202: {}, 204: {} } }],
  ])("breaks when %s", (sentence, after) => {
    expect(between({}, after)).toEqual([`POST /things: ${sentence}`]);
  });

  it("may be added but not removed, and so may a named schema", () => {
    const [empty, full] = [{ ...documentWith({}), paths: {} }, documentWith({}, { Thing: TEXT })];
    expect(openApiBreaks(empty, full)).toEqual([]);
    expect(openApiBreaks(full, empty)).toEqual([
      "POST /things: the route was removed",
      "The schema Thing was removed",
    ]);
  });
});

it("passes the real document against itself, and finds a field that it has lost", () => {
  const released = JSON.parse(JSON.stringify(describeApi(ROUTE_GROUPS)));
  const current = structuredClone(released);
  expect(openApiBreaks(released, current)).toEqual([]);
  delete current.components.schemas.Event.properties.slug;
  expect(openApiBreaks(released, current)).toContain(
    "GET /api/v1/events: reply.items[].slug was removed",
  );
});

it("lets every extensible enum of the real document grow, in a list too", () => {
  const released = JSON.stringify(describeApi(ROUTE_GROUPS));
  const grown = JSON.parse(released, (_, node) => {
    if (node?.["x-extensible"]) node.enum.push("later");
    // A bound that was the number of values would rise with them.
    if (node?.items?.["x-extensible"] && node.maxItems < node.items.enum.length) node.maxItems += 1;
    return node;
  });
  expect(JSON.stringify(grown)).toContain('"later"');
  expect(openApiBreaks(JSON.parse(released), grown)).toEqual([]);
});

describe("a promise", () => {
  const open = (access) => ({ access: { "GET /a": access }, names: {} });

  it.each([
    ["public", "signed-in"],
    ["signed-in", "session"],
    ["signed-in", [self("teams:read")]],
    [[self("teams:read")], [all("teams:read")]],
    [[all("teams:read"), all("teams:write")], [all("teams:write")]],
  ])("of access to %j cannot shrink to %j, but can grow from it", (wide, narrow) => {
    expect(promiseBreaks(open(wide), open(narrow))).toEqual([
      "GET /a is closed to some who could call it",
    ]);
    expect(promiseBreaks(open(narrow), open(wide))).toEqual([]);
  });

  it("of a route or a name can be made and not taken back", () => {
    const none = { access: {}, names: {} };
    const some = { ...open("public"), names: { setting: ["LOG_LEVEL"] } };
    expect(promiseBreaks(none, some)).toEqual([]);
    expect(promiseBreaks(some, none)).toEqual([
      "GET /a is no longer served",
      "The setting LOG_LEVEL was removed",
    ]);
  });
});
