import { describe, expect, it } from "vitest";
import interviewType from "../../examples/interview/phase-type.json";
import { createPhaseClient, createProvider, toUuid } from "../../src/sdk/index.ts";
import { applicants } from "../support/fixtures.ts";
import { fetchWorker, ORIGIN, ok } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { eventWith, mark, NUMBER, newType, STRING } from "./support.ts";

const SERVICE = "https://service.test/api";

/** The SDK as the caller, with `service` answering whatever does not go to Hackdesk. */
function sdkFor({ token }, phase, service, options = {}) {
  const fetch = (url, init) =>
    url.startsWith(ORIGIN) ? fetchWorker(url, init) : service(new Request(url, init));
  return createPhaseClient({ baseUrl: ORIGIN, token, phaseId: phase.id, fetch, ...options });
}

const valuesIn = ({ items }, people, input) =>
  people.map(
    ({ registrationId }) =>
      items.find((each) => each.registrationId === registrationId)?.prevData[input],
  );

it("reads, in a third phase, the seat that the example Worker gives by application score", async () => {
  const reader = await newType({
    requires: [{ name: "place", schema: { type: "object", required: ["number"] } }],
  });
  const event = await eventWith("application", await newType(interviewType), reader);
  const [application, interview, final] = event.phases;
  await ok(event.connect([0, "score", 1, "applicationScore"], [1, "seat", 2, "place"]));
  const people = await applicants(event, 3);
  for (const [index, points] of [2, 5].entries()) await mark(event, people[index], points);
  await application.pass(...people);
  await interview.pass(...people);

  const sdk = sdkFor(event.organizer, final, (request) => env.INTERVIEW.fetch(request));
  const everyone = await sdk.participations();
  const seat = (number) => ({ room: "Room 1", number });
  expect(valuesIn(everyone, people, "place")).toEqual([seat(2), seat(1), undefined]);
  expect(everyone.errors).toMatchObject([
    { kind: "missing", input: "place", registrationIds: [people[2].registrationId] },
  ]);
  expect(await sdk.participation(people[1].registrationId)).toMatchObject({
    participation: { prevData: { place: seat(1) } },
    errors: [],
  });
});

describe("resolving", () => {
  async function arrange() {
    const provides = [
      { name: "seat", endpoint: "/seats/", schema: NUMBER },
      { name: "note", schema: STRING },
      { name: "room", scope: "phase", endpoint: "room", schema: STRING },
    ];
    const requires = provides.map(({ name, scope, schema }) => ({ name, scope, schema }));
    const event = await eventWith(
      await newType({ baseUrl: `${SERVICE}/`, provides }),
      await newType({ requires }),
    );
    await ok(
      event.connect(
        [0, "seat", 1, "seat"],
        [0, "note", 1, "note"],
        [0, "room", 1, "room", "phase"],
      ),
    );
    const people = await applicants(event, 2);
    const [source, reader] = event.phases;
    await ok(source.record(people, { passStatus: "passed", readableData: { note: "kept" } }));
    const sdk = (service, options, caller = event.organizer) =>
      sdkFor(caller, reader, service, options);
    return { event, people, source, sdk };
  }

  const listOf = (people, seats) =>
    Response.json(
      seats.map((seat, at) => ({ courseParticipationID: toUuid(people[at].registrationId), seat })),
    );
  const hang = ({ signal }) =>
    new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));

  it.each([
    ["is down", "unavailable", () => Promise.reject(new TypeError("Connection refused"))],
    ["fails", "unavailable", async () => new Response("", { status: 502 })],
    ["is slow", "timeout", hang],
    ["refuses the token", "refused", async () => new Response("", { status: 401 })],
    ["sends no JSON", "invalid", async () => new Response("<html>")],
    ["sends no list", "invalid", async () => Response.json({ seat: 1 })],
    ["redirects", "untrusted", async () => Response.redirect("https://elsewhere.test/")],
  ])("keeps what it has when the provider %s", async (_, kind, service) => {
    const { people, sdk } = await arrange();
    const result = await sdk(
      service,
      kind === "timeout" ? { timeoutMs: 1000 } : {},
    ).participations();
    expect(result.errors).toMatchObject([{ kind, input: "seat", registrationIds: undefined }]);
    expect(valuesIn(result, people, "note")).toEqual(["kept", "kept"]);
  });

  it.each([
    ["a value of the wrong shape", "invalid", [1, "two"]],
    ["no value for someone", "missing", [1]],
  ])("names whom it concerns when the provider sends %s", async (_, kind, seats) => {
    const { people, sdk } = await arrange();
    const result = await sdk(async () => listOf(people, seats)).participations();
    expect(valuesIn(result, people, "seat")).toEqual([1, undefined]);
    expect(result.errors).toMatchObject([{ kind, registrationIds: [people[1].registrationId] }]);
  });

  it("keeps the values of the others when it asks for a few and one call fails", async () => {
    const { people, sdk } = await arrange();
    const ids = people.map(({ registrationId }) => registrationId);
    const service = async ({ url }) =>
      url.endsWith(toUuid(ids[0])) ? Response.json({ seat: 1 }) : new Response("", { status: 500 });
    const result = await sdk(service).participations(ids);
    expect(valuesIn(result, people, "seat")).toEqual([1, undefined]);
    expect(result.errors).toMatchObject([{ kind: "unavailable", registrationIds: [ids[1]] }]);
  });

  it("forwards only a narrowed token, to the registered URL, and follows no redirect", async () => {
    const { people, source, sdk } = await arrange();
    const seen = [];
    const service = async (request) => seen.push(request) && listOf(people, [1, 2]);
    await sdk(service).participations();
    expect(
      seen.map(({ url, redirect, headers }) => [url, redirect, headers.get("authorization")]),
    ).toEqual([
      [
        `${SERVICE}/course_phase/${toUuid(source.id)}/seats`,
        "manual",
        expect.stringMatching(/^Bearer hdp_/),
      ],
    ]);
    const { errors } = await sdk(service, {
      allowedBaseUrls: ["https://other.test"],
    }).participations();
    expect(errors).toMatchObject([{ kind: "untrusted" }]);
    expect(seen).toHaveLength(1);
  });

  it("reads a provider of the other convention, which names people by their id in its phase", async () => {
    const { event, people, source, sdk } = await arrange();
    const { items } = await ok(event.organizer.get(`${source.url}/participations`));
    const idOf = ({ registrationId }) =>
      toUuid(items.find((each) => each.registrationId === registrationId).id);
    const service = async ({ url }) =>
      url === `${SERVICE}/coursePhase/${toUuid(source.id)}/seats/`
        ? Response.json(
            people.map((each, seat) => ({ coursePhaseParticipationID: idOf(each), seat })),
          )
        : new Response("", { status: 404 });
    const result = await sdk(service).participations();
    expect([valuesIn(result, people, "seat"), result.errors]).toEqual([[0, 1], []]);
  });

  it("asks every provider at once", async () => {
    const type = await newType({
      baseUrl: SERVICE,
      provides: [
        { name: "seat", endpoint: "seats", schema: NUMBER },
        { name: "seat", version: 2, endpoint: "v2/seats", schema: STRING },
      ],
    });
    const reader = await newType({
      requires: [
        { name: "old", schema: NUMBER },
        { name: "new", schema: STRING },
      ],
    });
    const event = await eventWith(type, { type, version: 2 }, reader);
    await ok(event.connect([0, "seat", 2, "old"], [1, "seat", 2, "new"]));
    const people = await applicants(event, 1);
    await event.phases[1].pass(...people);
    const bothAsked = Promise.withResolvers();
    let asked = 0;
    const service = async ({ url }) => {
      if (++asked === 2) bothAsked.resolve();
      await bothAsked.promise;
      return listOf(people, [url.endsWith("/v2/seats") ? "A1" : 1]);
    };
    const { items } = await sdkFor(event.organizer, event.phases[2], service).participations();
    expect(items[0].prevData).toEqual({ old: 1, new: "A1" });
  });

  it("works with the provider helper, for some, one, the caller and the whole phase", async () => {
    const { event, people, source, sdk } = await arrange();
    const provider = (readableByParticipants) =>
      createProvider({
        baseUrl: ORIGIN,
        fetch: fetchWorker,
        outputs: [
          {
            name: "seat",
            endpoint: "/seats/",
            readableByParticipants,
            values: async () => new Map(people.map((each, at) => [each.registrationId, at])),
          },
          { name: "room", endpoint: "room", value: async () => "Attic" },
        ],
      });
    const some = await sdk(provider(false)).participations([people[1].registrationId]);
    expect(valuesIn(some, people, "seat")).toEqual([undefined, 1]);
    expect(await sdk(provider(false)).phaseData()).toEqual({
      prevData: { room: "Attic" },
      errors: [],
    });

    await ok(event.organizer.patch(source.url, { resultsReleased: true }));
    expect((await sdk(provider(false), {}, people[0]).participation()).errors).toMatchObject([
      { kind: "refused" },
    ]);
    expect(
      (await sdk(provider(true), {}, people[0]).participation()).participation.prevData.seat,
    ).toBe(0);

    const statusOf = async (path, token) =>
      (
        await provider(true)(
          new Request(`${SERVICE}/course_phase/${source.id}/${path}`, {
            headers: { authorization: `Bearer ${token}` },
          }),
        )
      ).status;
    expect(await statusOf(`seats/${people[1].registrationId}`, people[0].token)).toBe(403);
    expect(await statusOf("seats", people[0].token)).toBe(403);
    expect(await statusOf("seats", "made-up")).toBe(401);
  });
});
