import { DAY, formatForPeople } from "../../../platform/time.ts";
import type { EventChangeCheck } from "../../kernel/manifest.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Forecast } from "../../model/events/effects.ts";
import { changedBy } from "../../model/events/event.ts";
import type { EventRow } from "../../model/events/tables.ts";
import { privacySettings } from "./settings.ts";

function erasureTime(event: EventRow): number {
  const { eraseAfterDays } = privacySettings.of(event);
  return (event.endsAt ?? Infinity) + (eraseAfterDays ?? Infinity) * DAY;
}

/** Having an event erase its personal data sooner needs the right to erase. */
export const authorizeEarlierErasure: EventChangeCheck = ({ caller }, event, changes) => {
  if (event && erasureTime(changedBy(event, changes)) < erasureTime(event)) {
    authorize({ caller, event }, all("registrations:erase"));
  }
};

export const forecastErasure: Forecast = ({ event, now }, after) => {
  const at = erasureTime(after);
  const days = privacySettings.of(after).eraseAfterDays;
  const isSooner = (days ?? Infinity) < (privacySettings.of(event).eraseAfterDays ?? Infinity);
  if (!isSooner && at >= erasureTime(event)) return [];
  const dated =
    at <= now
      ? "within the hour"
      : Number.isFinite(at) && `on ${formatForPeople(at, after.timeZone)}`;
  const when = dated || `${days} ${days === 1 ? "day" : "days"} after the event ends`;
  return [
    {
      code: "data_erased",
      message: `Every registration's personal data is erased for good ${when}.`,
    },
  ];
};
