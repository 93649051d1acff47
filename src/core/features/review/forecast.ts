import { eq } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Forecast } from "../../model/events/effects.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { isApplication } from "./rubric.ts";
import { reviewSettings } from "./settings.ts";

export const forecastRanks: Forecast = ({ event }, after) => {
  const [from, to] = [reviewSettings.of(event), reviewSettings.of(after)];
  return [
    (from.rankBy !== to.rankBy || from.correctReviewers !== to.correctReviewers) && {
      code: "waitlist_reordered",
      message: "Scores are worked out another way, which can reorder the waitlist.",
      on: ["people", allOf(isApplication, eq(registrations.decision, "waitlisted"))],
    },
  ];
};
