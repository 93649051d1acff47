import { newEvent, theAdmin } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";

let serial = 0;

export const NUMBER = { type: "number" };
export const STRING = { type: "string" };

export const putType = async (name, fields) =>
  (await theAdmin()).put(`/api/v1/phase-types/${name}`, fields);

/** Registers a type under a new name, and returns the name. */
export async function newType(fields) {
  return (await ok(putType(`type-${++serial}`, fields))).name;
}

/** An event with these phases in order. Each is a type's name, or `{ type, version }`. */
export async function eventWith(...specs) {
  const event = await newEvent();
  const { organizer, url } = event;
  const phases = [];
  for (const spec of specs) {
    const fields = { name: `Phase ${phases.length + 1}`, ...(spec.type ? spec : { type: spec }) };
    const phase = await ok(organizer.post(`${url}/phases`, fields));
    const phaseUrl = `/api/v1/phases/${phase.id}`;
    const record = (people, change) =>
      organizer.patch(`${phaseUrl}/participations`, {
        items: people.map(({ registrationId }) => ({ registrationId, ...change })),
      });
    phases.push({
      ...phase,
      url: phaseUrl,
      record,
      pass: (...people) => ok(record(people, { passStatus: "passed" })),
    });
  }
  /** Each edge is `[from, output, to, input, scope]`, with phases by position. */
  const connect = (...edges) =>
    organizer.put(`${url}/data-graph`, {
      edges: edges.map(([from, output, to, input, scope]) => ({
        fromPhaseId: phases[from].id,
        output,
        toPhaseId: phases[to].id,
        input,
        scope,
      })),
    });
  return { ...event, phases, connect };
}

export const mark = ({ organizer, url }, { registrationId }, points) =>
  ok(
    organizer.patch(`${url}/registrations/${registrationId}/review`, {
      marks: { motivation: points, experience: points },
    }),
  );
