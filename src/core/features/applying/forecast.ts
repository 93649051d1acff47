import { eq, isNull } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { formatForPeople } from "../../../platform/time.ts";
import type { Forecast } from "../../model/events/effects.ts";
import { applicationWindow, statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";

export const forecastApplying: Forecast = ({ event, now }, after) => {
  const wasOpen = applicationWindow(event, undefined, now) === "open";
  const window = applicationWindow(after, undefined, now);
  const isOpen = window === "open";
  const closesAt = after.applicationsCloseAt ?? Infinity;
  const ownBound = window === "upcoming" ? "applicationsOpenAt" : "applicationsCloseAt";
  const drafts = allOf(eq(statusSql(event, now), "draft"), isNull(registrations[ownBound]));
  return [
    !wasOpen && isOpen && { code: "applications_open", message: "Applications open at once." },
    wasOpen && !isOpen && { code: "applications_close", message: "Applications close at once." },
    wasOpen &&
      !isOpen && {
        code: "drafts_locked",
        message: "Drafts can no longer be submitted.",
        on: ["people", drafts],
      },
    wasOpen &&
      isOpen &&
      closesAt < (event.applicationsCloseAt ?? Infinity) && {
        code: "drafts_due_sooner",
        message: `Drafts are due sooner, on ${formatForPeople(closesAt, after.timeZone)}.`,
        on: ["people", drafts],
      },
  ];
};
