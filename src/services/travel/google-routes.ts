import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { explainGoogleFailure } from "../google/failure.ts";
import { callService } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";

export const googleRoutes = defineService({
  name: "Google Routes",
  purpose: "Measures distances for travel reimbursement.",
  settings: z.object({
    GOOGLE_ROUTES_API_KEY: z.string(),
    GOOGLE_ROUTES_URL: baseUrl("https://routes.googleapis.com"),
  }),
});

/** A call takes 50 addresses, and the destination is one of them. */
export const ORIGINS_PER_CALL = 49;

const WAYS = {
  car: { travelMode: "DRIVE" },
  bus: { travelMode: "TRANSIT", transitPreferences: { allowedTravelModes: ["BUS"] } },
  train: { travelMode: "TRANSIT", transitPreferences: { allowedTravelModes: ["TRAIN", "RAIL"] } },
  // Google has no flights, so the road stands in for one.
  plane: { travelMode: "DRIVE" },
} as const;

/** INVALID_ARGUMENT and NOT_FOUND: the address is at fault, and asking again will not help. */
const BAD_ADDRESS = [3, 5];

// Google's JSON may leave out a number that is zero.
const element = z.object({
  originIndex: z.int().default(0),
  status: z.object({ code: z.int().default(0) }).default({ code: 0 }),
  condition: z.string().optional(),
  distanceMeters: z.int().default(0),
});

/** Metres; null where there is no route; undefined where Google failed on this origin alone. */
export type Distance = number | null | undefined;

function distanceOf(found: z.output<typeof element> | undefined): Distance {
  if (!found) return undefined;
  if (found.status.code !== 0) return BAD_ADDRESS.includes(found.status.code) ? null : undefined;
  return found.condition === "ROUTE_EXISTS" ? found.distanceMeters : null;
}

/** One call, for at most `ORIGINS_PER_CALL` addresses. The distances are in their order. */
export async function measureRoutes(
  env: Env,
  trip: { origins: readonly string[]; destination: string; mode: keyof typeof WAYS },
): Promise<Distance[]> {
  const { GOOGLE_ROUTES_API_KEY, GOOGLE_ROUTES_URL } = googleRoutes.settings(env);
  const elements = await callService(googleRoutes.name, {
    url: `${GOOGLE_ROUTES_URL}/distanceMatrix/v2:computeRouteMatrix`,
    headers: {
      "x-goog-api-key": GOOGLE_ROUTES_API_KEY,
      "x-goog-fieldmask": "originIndex,destinationIndex,status,condition,distanceMeters",
    },
    json: {
      origins: trip.origins.map((address) => ({ waypoint: { address } })),
      destinations: [{ waypoint: { address: trip.destination } }],
      ...WAYS[trip.mode],
    },
    reply: z.array(element),
    explain: explainGoogleFailure,
  });
  const byOrigin = new Map(elements.map((found) => [found.originIndex, found]));
  return trip.origins.map((_, index) => distanceOf(byOrigin.get(index)));
}
