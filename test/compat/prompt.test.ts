import { expect, it } from "vitest";
import { toUuid } from "../../src/sdk/index.ts";
import { eventWith, mark, NUMBER, newType, STRING } from "../phases/support.ts";
import { ACCEPTED, applicant, person } from "../support/fixtures.ts";
import { client, ok, stranger } from "../support/http.ts";

const UUID = expect.stringMatching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);

/** An application, an interview and a final, joined through PROMPT's own routes. */
async function course() {
  const provides = [
    { name: "seat", endpoint: "/seats", schema: NUMBER },
    { name: "room", scope: "phase", schema: STRING },
  ];
  const requires = [
    { name: "merit", schema: NUMBER },
    { name: "place", schema: NUMBER },
    { name: "where", scope: "phase", schema: STRING },
  ];
  const event = await eventWith(
    "application",
    await newType({ baseUrl: "https://service.test/api/", provides }),
    await newType({ requires }),
  );
  const { organizer, phases } = event;
  const types = await ok(organizer.get("/api/course_phase_types"));
  const [application, interview, final] = phases.map(({ type }) =>
    types.find(({ name }) => name === type),
  );
  const [first, second, third] = phases.map(({ id }) => toUuid(id));
  const edge = (from, output, input) => ({
    fromCoursePhaseID: from,
    toCoursePhaseID: third,
    fromCoursePhaseDtoID: output.id,
    toCoursePhaseDtoID: input.id,
  });
  const graphs = {
    participation: [
      edge(
        first,
        application.providedParticipationOutputDTOs[1],
        final.requiredParticipationInputDTOs[0],
      ),
      edge(
        second,
        interview.providedParticipationOutputDTOs[0],
        final.requiredParticipationInputDTOs[1],
      ),
    ],
    phase: [edge(second, interview.providedPhaseOutputDTOs[0], final.requiredPhaseInputDTOs[0])],
  };
  const courseUrl = `/api/courses/${toUuid(event.id)}`;
  for (const [scope, edges] of Object.entries(graphs)) {
    expect(await organizer.put(`${courseUrl}/${scope}_data_graph`, edges)).toMatchObject({
      status: 200,
      text: "",
    });
  }
  return {
    ...event,
    courseUrl,
    graphs,
    interview,
    ids: [first, second, third],
    finalUrl: `/api/course_phases/${third}`,
  };
}

it("lists types and keeps the two graphs apart", async () => {
  const { organizer, courseUrl, graphs, interview } = await course();
  expect(interview).toMatchObject({
    id: UUID,
    baseUrl: "https://service.test/api/",
    initialPhase: false,
    providedParticipationOutputDTOs: [
      {
        id: UUID,
        coursePhaseTypeID: interview.id,
        dtoName: "seat",
        versionNumber: 1,
        endpointPath: "/seats",
        specification: NUMBER,
      },
    ],
  });
  for (const [scope, edges] of Object.entries(graphs))
    expect(await ok(organizer.get(`${courseUrl}/${scope}_data_graph`))).toEqual(edges);
});

it("gives a resolver participations under the provider's names, with what is left to resolve", async () => {
  const event = await course();
  const { organizer, finalUrl, ids, phases } = event;
  const hacker = await applicant(event, ACCEPTED);
  await mark(event, hacker, 3);
  await phases[1].pass(hacker);
  await ok(organizer.patch(`${phases[1].url}/data`, { readableData: { room: "Attic" } }));

  const resolutions = [
    {
      dtoName: "seat",
      baseURL: "https://service.test/api",
      endpointPath: "/seats",
      coursePhaseID: ids[1],
    },
  ];
  const participation = {
    id: UUID,
    coursePhaseID: ids[2],
    courseParticipationID: toUuid(hacker.registrationId),
    passStatus: "not_assessed",
    restrictedData: {},
    studentReadableData: {},
    prevData: { score: 60 },
    student: expect.objectContaining({
      id: UUID,
      firstName: "Ada",
      email: hacker.email,
      currentSemester: null,
    }),
  };
  const both = { resolutions, requiresResolution: resolutions };
  const narrowed = client((await ok(organizer.post(`${phases[2].url}/tokens`))).token);
  expect(await ok(narrowed.get(`${finalUrl}/participations`))).toEqual({
    participations: [participation],
    ...both,
  });
  expect(
    await ok(organizer.get(`${finalUrl}/participations/${participation.courseParticipationID}`)),
  ).toEqual({ participation, ...both });

  await ok(organizer.patch(phases[1].url, { resultsReleased: true }));
  expect(await ok(hacker.get(`${finalUrl}/course_phase_data`))).toEqual({
    prevData: { room: "Attic" },
    resolutions: [],
    requiresResolution: [],
  });
});

it("orders phases by a chain of links", async () => {
  const { organizer, url, courseUrl, ids } = await course();
  const order = (initialPhase, ...links) =>
    organizer.put(`${courseUrl}/phase_graph`, {
      initialPhase,
      coursePhaseGraph: links.map(([from, to]) => ({
        fromCoursePhaseID: ids[from],
        toCoursePhaseID: ids[to],
      })),
    });
  await ok(order(ids[1], [0, 2], [1, 0]));
  expect((await ok(organizer.get(`${url}/phases`))).items.map(({ name }) => name)).toEqual([
    "Phase 2",
    "Phase 1",
    "Phase 3",
  ]);
  expect((await order(ids[0], [0, 1], [1, 2], [2, 0])).status).toBe(400);
  expect((await order(ids[2], [2, 0], [0, 1])).status).toBe(400);
});

it("refuses as documented, and never with a 500", async () => {
  const [{ organizer, courseUrl, finalUrl, graphs }, other] = [await course(), await course()];
  const [edge] = graphs.participation;
  const putGraph = (edges) => organizer.put(`${courseUrl}/participation_data_graph`, edges);
  const refusals = await Promise.all([
    (await person({ role: "admin" })).get("/api/course_phases/nonsense/participations"),
    putGraph(other.graphs.participation),
    putGraph([edge, edge]),
    stranger.get(`${finalUrl}/participations`),
    other.organizer.get(`${finalUrl}/participations`),
    organizer.get(`${finalUrl}/participations/${crypto.randomUUID()}`),
  ]);
  expect(refusals.map(({ status }) => status)).toEqual([400, 400, 400, 401, 403, 404]);
  expect(refusals[4].body).toEqual({ error: "Access denied" });
});
