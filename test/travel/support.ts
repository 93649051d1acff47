import { Hono } from "hono";
import { applicant, newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";

const KEY = "made-up-routes-key";

function elementFor(address) {
  if (address === "Flaky") return { status: { code: 13, message: "Internal error." } };
  if (address === "Gibberish") return { status: { code: 5, message: "Not found." } };
  const km = Number.parseInt(address, 10);
  if (Number.isNaN(km)) return { status: {}, condition: "ROUTE_NOT_FOUND" };
  return { status: {}, condition: "ROUTE_EXISTS", distanceMeters: km * 1000, duration: "160s" };
}

/** An address is as many kilometres away as it starts with. `before` may answer in its place. */
export function googleRoutes() {
  useSettings({ GOOGLE_ROUTES_API_KEY: KEY });
  const service = { origins: [] };
  const app = new Hono().post("*", async (c) => {
    const refuse = (code, message) => c.json([{ error: { code, message } }], code);
    const mask = c.req.header("x-goog-fieldmask")?.split(",");
    const { origins, destinations } = await c.req.json();
    if (c.req.path !== "/distanceMatrix/v2:computeRouteMatrix") return c.notFound();
    if (c.req.header("x-goog-api-key") !== KEY) return refuse(400, "API key not valid.");
    if (!mask) return refuse(400, "A field mask is required.");
    if (origins.length + destinations.length > 50) return refuse(400, "Too many addresses.");
    const instead = await service.before?.();
    if (instead) return instead;
    const elements = origins.map(({ waypoint: { address } }, originIndex) => {
      service.origins.push(address);
      const fields = Object.entries({ originIndex, destinationIndex: 0, ...elementFor(address) });
      return Object.fromEntries(
        fields.filter(([name, value]) => mask.includes(name) && value !== 0),
      );
    });
    return c.json(elements.reverse());
  });
  return Object.assign(service, { calls: standIn("routes.googleapis.com", app) });
}

export async function travelEvent(settings = {}) {
  const travelRates = { car: 10, bus: 20, train: 30, plane: "cap" };
  const event = await newEvent({
    settings: { travelDestination: "1 Example Street", travelRates, ...settings },
  });
  const path = `${event.url}/reimbursements`;
  const list = () => ok(event.organizer.get(path));
  return {
    ...event,
    list,
    traveller: (travelOrigin, travelMode = "car", facts = {}) =>
      applicant(event, { answers: { travelOrigin, travelMode }, ...facts }),
    preview: (body = {}) => event.organizer.post(`${path}/allocate?dryRun=true`, body),
    allocate: (body = {}) => event.organizer.post(`${path}/allocate`, body),
    override: (who, amountCents) =>
      event.organizer.put(`${path}/${who.registrationId}`, { amountCents }),
    async amountsOf(...people) {
      const { items } = await list();
      const byId = new Map(items.map((item) => [item.registrationId, item.amountCents]));
      return people.map(({ registrationId }) => byId.get(registrationId));
    },
  };
}
