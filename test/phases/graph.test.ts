import { describe, expect, it } from "vitest";
import { newEvent, theAdmin } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { eventWith, NUMBER, newType, putType, STRING } from "./support.ts";

const object = (properties, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  required,
});
const list = (items) => ({ type: "array", items });
const relay = (schema = NUMBER) => ({
  provides: [{ name: "out", schema }],
  requires: [{ name: "in", schema }],
});

describe("a provided schema", () => {
  async function verdictOn(provided, required) {
    const event = await eventWith(await newType(relay(provided)), await newType(relay(required)));
    const { status, body } = await event.connect([0, "out", 1, "in"]);
    return status === 200
      ? "fits"
      : body.errors[0].message.replace("out does not satisfy in: ", "");
  }

  it.each([
    [{ type: "integer" }, NUMBER],
    [STRING, {}],
    [object({ a: NUMBER, b: STRING }), object({ a: NUMBER, c: STRING }, ["a"])],
    [{ enum: ["S", "M"] }, { type: "string", enum: ["S", "M", "L"] }],
    [{ oneOf: [STRING, NUMBER] }, { type: ["number", "string", "null"] }],
    [{ type: ["string", "number"] }, { anyOf: [NUMBER, STRING] }],
    [
      { type: "object", anyOf: [object({ a: NUMBER }), object({ a: { type: "integer" } })] },
      object({ a: NUMBER }),
    ],
  ])("%j satisfies %j", async (provided, required) => {
    expect(await verdictOn(provided, required)).toBe("fits");
  });

  it.each([
    [NUMBER, { type: "integer" }, "$ must be integer, but may be number."],
    [{}, STRING, "$ must be string, but may be anything."],
    [object({}), object({ a: NUMBER }), "$.a is required, but is not provided."],
    [object({ a: NUMBER }, []), object({ a: NUMBER }), "$.a is required, but is optional."],
    [
      object({ a: STRING }, []),
      object({ a: NUMBER }, []),
      "$.a must be number, but may be string.",
    ],
    [
      list(object({ a: list(STRING) })),
      list(object({ a: list(NUMBER) })),
      "$[].a[] must be number, but may be string.",
    ],
    [{ enum: ["S", "XL"] }, { enum: ["S", "M"] }, '$ must be one of "S", "M", but may be "XL".'],
    [STRING, { enum: ["S"] }, '$ must be one of "S", but may be anything else.'],
    [{ anyOf: [NUMBER, STRING] }, NUMBER, "$ must be number, but may be string."],
    [
      { type: "boolean" },
      { oneOf: [NUMBER, STRING] },
      "$ may be boolean, which fits none of the required options.",
    ],
  ])("%j does not satisfy %j", async (provided, required, reason) => {
    expect(await verdictOn(provided, required)).toBe(reason);
  });
});

describe("the data graph", () => {
  it("refuses cycles, later-to-earlier edges, second sources and unknown names, and keeps what it had", async () => {
    const type = await newType(relay());
    const { connect, organizer, url } = await eventWith(type, type, type);
    const codes = async (...edges) =>
      (await connect(...edges)).body.errors.map(({ field, code }) => `${field} ${code}`);
    await ok(connect([0, "out", 1, "in"]));
    expect(await codes([0, "out", 0, "in"])).toEqual(["edges.0 cycle"]);
    expect(await codes([0, "out", 1, "in"], [1, "out", 2, "in"], [2, "out", 0, "in"])).toEqual([
      "edges.2 cycle",
    ]);
    expect(await codes([2, "out", 1, "in"])).toEqual(["edges.0 backwards"]);
    expect(await codes([0, "out", 2, "in"], [1, "out", 2, "in"])).toEqual([
      "edges.1 second_source",
    ]);
    expect(await codes([0, "out", 1, "in", "phase"], [0, "out", 1, "other"])).toEqual([
      "edges.0 unknown_output",
      "edges.1 unknown_input",
    ]);
    expect((await ok(organizer.get(`${url}/data-graph`))).edges).toHaveLength(1);
  });

  it("reports unmet inputs, with earlier outputs that fit under an alternative name", async () => {
    const requires = [{ name: "merit", alternativeNames: ["Score", "decision"], schema: NUMBER }];
    const { organizer, url, phases } = await eventWith("application", await newType({ requires }));
    const { unmet } = await ok(organizer.get(`${url}/data-graph`));
    expect(unmet).toMatchObject([
      { phaseId: phases[1].id, input: "merit", suggestions: [{ output: "score" }] },
    ]);
    expect(
      (await ok(organizer.put(`${url}/data-graph`, { edges: unmet[0].suggestions }))).unmet,
    ).toEqual([]);
  });

  it("holds against a new order, and loses a deleted phase's edges", async () => {
    const type = await newType(relay());
    const { connect, organizer, url, phases } = await eventWith(type, type, type);
    const order = (...positions) =>
      organizer.put(`${url}/phase-order`, { phaseIds: positions.map((at) => phases[at].id) });
    await ok(connect([0, "out", 1, "in"]));
    expect((await order(1, 0, 2)).body.errors).toMatchObject([{ code: "backwards" }]);
    expect((await order(0, 1)).body.errors).toMatchObject([{ field: "phaseIds" }]);
    expect((await ok(order(2, 0, 1))).items.map(({ name }) => name)).toEqual([
      "Phase 3",
      "Phase 1",
      "Phase 2",
    ]);
    await ok(organizer.delete(phases[0].url));
    expect((await ok(organizer.get(`${url}/data-graph`))).edges).toEqual([]);
  });

  it("loses no phase when several are added at once", async () => {
    const { organizer, url } = await newEvent();
    const outcomes = await Promise.all(
      [1, 2, 3, 4].map(() =>
        outcome(organizer.post(`${url}/phases`, { name: "A", type: "teams" })),
      ),
    );
    expect(outcomes.filter((each) => !["201", "409 phases_changed"].includes(each))).toEqual([]);
    expect((await ok(organizer.get(`${url}/phases`))).items).toHaveLength(
      outcomes.filter((each) => each === "201").length,
    );
  });
});

describe("phase types", () => {
  const first = { name: "out", schema: NUMBER };
  const second = { name: "out", version: 2, schema: STRING };

  it("serve two phases on different versions", async () => {
    const type = await newType({ provides: [first, second] });
    const reader = await newType({
      requires: [
        { name: "old", schema: NUMBER },
        { name: "new", schema: STRING },
      ],
    });
    const { connect, organizer, phases } = await eventWith(type, { type, version: 2 }, reader);
    expect(phases.slice(0, 2).map(({ provides }) => provides)).toMatchObject([[first], [second]]);
    await ok(connect([0, "out", 2, "old"], [1, "out", 2, "new"]));
    expect((await organizer.patch(phases[0].url, { version: 2 })).body.errors).toMatchObject([
      { code: "schema_mismatch" },
    ]);
    expect((await organizer.patch(phases[0].url, { version: 3 })).body.errors).toMatchObject([
      { field: "version" },
    ]);
  });

  it("may gain versions, but not change one that is in use", async () => {
    const type = await newType({ provides: [first] });
    await eventWith(type);
    expect(await outcome(putType(type, { provides: [{ ...first, schema: STRING }] }))).toBe(
      "409 phase_type_in_use",
    );
    expect(await outcome(putType(type, { provides: [first, second] }))).toBe("200");
    expect(await outcome((await theAdmin()).delete(`/api/v1/phase-types/${type}`))).toBe(
      "409 phase_type_in_use",
    );
    expect(
      await outcome((await theAdmin()).delete(`/api/v1/phase-types/${await newType({})}`)),
    ).toBe("204");
    expect(await outcome(putType("teams", {}))).toBe("409 phase_type_built_in");
  });

  it("may list the DTOs of a version in use in another order", async () => {
    const provides = [first, { name: "other", schema: STRING }];
    const name = await newType({ provides });
    await eventWith(name);
    await ok(putType(name, { provides: provides.toReversed() }));
  });

  it("may lose a version that is newer than any in use, and the phases still work", async () => {
    const name = await newType({ provides: [first, { ...first, version: 3 }] });
    const { organizer, url, phases } = await eventWith({ type: name, version: 2 });
    await ok(putType(name, { provides: [first] }));
    await ok(organizer.get(`${url}/phases`));
    await ok(organizer.patch(phases[0].url, { name: "Renamed" }));
    const refused = await organizer.patch(phases[0].url, { version: 3 });
    expect(refused.body.errors).toMatchObject([{ field: "version" }]);
  });

  it.each([
    [{ baseUrl: "http://service.example" }, "baseUrl"],
    [{ baseUrl: "https://user@service.example" }, "baseUrl"],
    [{ provides: [{ ...first, endpoint: "/out" }] }, "baseUrl"],
    [
      { baseUrl: "https://service.example", provides: [{ ...first, endpoint: "../out" }] },
      "provides.0.endpoint",
    ],
    [{ provides: [first, first] }, "provides"],
    [{ requires: [{ name: "in", schema: list({ $ref: "#" }) }] }, "requires.0.schema.items.$ref"],
  ])("refuse %j", async (fields, field) => {
    expect((await putType("bad", fields)).body.errors).toMatchObject([{ field }]);
  });
});

it("lists the registered types beside the built-in ones", async () => {
  const name = await newType({ description: "Listed" });
  const { items } = await ok((await newEvent()).organizer.get("/api/v1/phase-types"));
  expect(items.find((type) => type.name === name)).toMatchObject({
    builtIn: false,
    description: "Listed",
  });
  expect(items.filter(({ builtIn }) => builtIn)).not.toEqual([]);
});
