import { DAY } from "../../../platform/time.ts";
import type { EventChangeCheck } from "../../kernel/manifest.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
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
