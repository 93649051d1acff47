import { applicant, CONFIRMED, newEvent, person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";

/** An event with a volunteer, and what they do there. A `person` may be given as an applicant. */
export async function openDesk(fields = {}) {
  const event = await newEvent(fields);
  const volunteer = await person({ role: "volunteer", event });
  const naming = (who) => (who.token ? { registrationId: who.registrationId } : who);
  const post = (path) => (who, more) =>
    volunteer.post(event.url + path, { person: naming(who), ...more });
  return {
    event,
    volunteer,
    confirmed: (facts) => applicant(event, { ...CONFIRMED, ...facts }),
    ticketOf: async (who) => (await ok(who.get(`${event.url}/me/ticket`))).text,
    checkIn: post("/check-ins"),
    link: (who, code) => post("/linked-codes")(who, { code }),
    scan: (key, who, more) => post(`/checkpoints/${key}/scans`)(who, more),
    move: (key, who, more) => post(`/checkpoints/${key}/movements`)(who, more),
    checkpoint: (key, more) =>
      ok(event.organizer.post(`${event.url}/checkpoints`, { key, name: key, ...more })),
    upload: (scans) => volunteer.post(`${event.url}/scans`, { scans }),
    scans: async (query = "") => (await ok(volunteer.get(`${event.url}/scans?${query}`))).items,
  };
}
