import { toUuid } from "../../../src/sdk/uuid.ts";
import { ok } from "../../support/http.ts";

export async function hints({ event, people: { admin, hacker }, things }) {
  const [first, second] = things.phases.map(({ id }) => toUuid(id));
  const ofPhase = {
    as: "admin",
    params: { id: first, participation: toUuid(hacker.registrationId) },
  };
  const params = { id: toUuid(event.id) };
  const edges = await ok(admin.get(`/api/courses/${params.id}/participation_data_graph`));
  const link = { fromCoursePhaseID: first, toCoursePhaseID: second };
  return {
    "GET /api/course_phases/*/participations": ofPhase,
    "GET /api/course_phases/*/participations/*": ofPhase,
    "GET /api/course_phases/*/course_phase_data": ofPhase,
    "GET /api/courses/*/participation_data_graph": { params },
    "PUT /api/courses/*/participation_data_graph": { params, body: edges },
    "GET /api/courses/*/phase_data_graph": { params },
    "PUT /api/courses/*/phase_data_graph": { params, body: [] },
    "PUT /api/courses/*/phase_graph": {
      params,
      body: { initialPhase: first, coursePhaseGraph: [link] },
    },
  };
}
