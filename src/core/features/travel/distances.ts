import { eq, lt, sql } from "drizzle-orm";
import { mapConcurrently } from "../../../platform/concurrency.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { insertSelect } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { DAY } from "../../../platform/time.ts";
import {
  type Distance,
  measureRoutes,
  ORIGINS_PER_CALL,
} from "../../../services/travel/google-routes.ts";
import { deleteSome } from "../../kernel/clean-up.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { pseudonym } from "../../kernel/throttle/throttle.ts";
import type { Read } from "../../model/registrations/lookup.ts";
import type { TravelMode } from "./rates.ts";
import { travelRefusals } from "./refusals.ts";
import { travelSettings } from "./settings.ts";
import { travelDistances } from "./tables.ts";

/** A third of what Google allows in a minute, in about 25 calls. */
const LOOK_UPS_PER_REQUEST = 1000;
const REMEMBERED_FOR = 30 * DAY;

export interface Trip {
  origin: string;
  mode: TravelMode;
}

type KeyedTrip = Trip & { key: string };

function inCalls(trips: readonly KeyedTrip[]): { mode: TravelMode; trips: KeyedTrip[] }[] {
  return [...Map.groupBy(trips, ({ mode }) => mode)].flatMap(([mode, ofMode]) => {
    return inPieces(ofMode, ORIGINS_PER_CALL).map((some) => ({ mode, trips: some }));
  });
}

/** What Google answered has been paid for, so it is remembered even if a later call fails. */
async function lookUp(
  { db, env, event, now }: EventContext,
  destination: string,
  unknown: readonly KeyedTrip[],
): Promise<[string, number | null][]> {
  const measured: [string, number | null][] = [];
  const failures: unknown[] = [];
  await mapConcurrently(inCalls(unknown), async ({ mode, trips }) => {
    if (failures.length > 0) return;
    try {
      const origins = trips.map(({ origin }) => origin);
      const distances = await measureRoutes(env, { origins, destination, mode });
      for (const [index, { key }] of trips.entries()) {
        const meters = distances[index];
        if (meters !== undefined) measured.push([key, meters]);
      }
    } catch (error) {
      failures.push(error);
    }
  });
  await db.batch([
    measured.length > 0 &&
      insertSelect(
        travelDistances,
        { eventId: event.id, trip: sql`value ->> 0`, meters: sql`value ->> 1`, measuredAt: now },
        sql`from json_each(${JSON.stringify(measured)}) where true on conflict do nothing`,
      ),
  ]);
  if (failures.length > 0) throw failures[0];
  return measured;
}

type Remembered = Pick<typeof travelDistances.$inferSelect, "trip" | "meters">;

export function selectRemembered({ db, event }: EventContext): Read<Remembered> {
  return db
    .select({ trip: travelDistances.trip, meters: travelDistances.meters })
    .from(travelDistances)
    .where(eq(travelDistances.eventId, event.id));
}

/** The distance of each trip. One that this request did not get to is undefined. */
export async function measureTripsUnchecked(
  ctx: EventContext,
  trips: readonly Trip[],
  remembered: readonly Remembered[],
): Promise<(trip: Trip) => Distance> {
  const destination = travelSettings.of(ctx.event).travelDestination;
  if (destination === null) throw travelRefusals.no_travel_destination();
  const keys = new Map<string, string>();
  function keyOf({ origin, mode }: Trip): string {
    const spelt = `${mode}\n${fold(origin)}`;
    const key = keys.get(spelt) ?? pseudonym(ctx, `${destination}\n${spelt}`);
    keys.set(spelt, key);
    return key;
  }

  const known = new Map(remembered.map(({ trip, meters }) => [trip, meters]));
  const unknown = new Map<string, KeyedTrip>();
  for (const trip of trips) {
    if (unknown.size === LOOK_UPS_PER_REQUEST) break;
    const key = keyOf(trip);
    if (!known.has(key)) unknown.set(key, { ...trip, key });
  }
  for (const [key, meters] of await lookUp(ctx, destination, [...unknown.values()])) {
    known.set(key, meters);
  }
  return (trip) => known.get(keyOf(trip));
}

export async function forgetOldDistances(runtime: Runtime): Promise<void> {
  const isOld = lt(travelDistances.measuredAt, runtime.now - REMEMBERED_FOR);
  await deleteSome(runtime, travelDistances, isOld);
}
