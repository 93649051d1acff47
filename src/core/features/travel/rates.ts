import type { TRAVEL_MODES } from "../../model/forms/common-questions.ts";
import type { travelSettings } from "./settings.ts";

export type TravelMode = (typeof TRAVEL_MODES)[number];

type TravelSettings = typeof travelSettings.defaults;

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
