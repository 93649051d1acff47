import * as z from "zod";

export const TRAVEL_MODES = ["car", "bus", "train", "plane"] as const;

export type TravelMode = (typeof TRAVEL_MODES)[number];

export const cents = z.int().min(0).max(1_000_000_000);

const rate = z.union([z.number().min(0).max(100_000), z.literal("cap")]);

/** Spread into the event's settings. */
export const travelSettingsShape = {
  travelDestination: z.string().trim().min(1).max(500).nullable().describe("The venue's address."),
  travelCurrency: z.string().regex(/^[A-Z]{3}$/, "Must be a currency code such as USD."),
  travelUnit: z.enum(["km", "mi"]),
  travelRates: z
    .strictObject({ car: rate, bus: rate, train: rate, plane: rate })
    .describe("Cents per unit of distance, one way. `cap` pays the cap whatever the distance."),
  travelCapCents: cents.describe("The most that is worked out for one person."),
  travelBudgetCents: cents.nullable().describe("Null is no limit."),
};

type TravelSettings = z.output<z.ZodObject<typeof travelSettingsShape>>;

const METERS_PER = { km: 1000, mi: 1609.344 };

export function needsDistance({ travelRates }: TravelSettings, mode: TravelMode): boolean {
  return travelRates[mode] !== "cap" && travelRates[mode] !== 0;
}

/** What a trip earns before the budget is considered. With no route, that is nothing. */
export function centsDue(
  { travelRates, travelUnit, travelCapCents }: TravelSettings,
  mode: TravelMode,
  meters: number | null,
): number {
  const perUnit = travelRates[mode];
  if (perUnit === "cap") return travelCapCents;
  return Math.min(Math.round(((meters ?? 0) / METERS_PER[travelUnit]) * perUnit), travelCapCents);
}

/** One person's part of what is `available`. It rounds down, so the parts never add up to more. */
export function shareOf(due: number, allDue: number, available: number): number {
  if (allDue <= available) return due;
  return Number((BigInt(due) * BigInt(available)) / BigInt(allDue));
}
