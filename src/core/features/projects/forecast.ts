import { not } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Forecast } from "../../model/events/effects.ts";
import { hasEnded, hasStarted } from "../../model/events/event.ts";
import { isEntered } from "./entries.ts";

export const forecastProjects: Forecast = ({ event, now }, after) => {
  const [wasEntered, willBeEntered] = [isEntered({ event, now }), isEntered({ event: after, now })];
  return [
    !hasStarted(event, now) &&
      hasStarted(after, now) && {
        code: "event_starts",
        message: "The event has then started: anyone can read its brief, and projects open.",
      },
    hasStarted(event, now) &&
      !hasStarted(after, now) && {
        code: "projects_paused",
        message: "Entered projects are out of judging and the standings until the new start.",
        on: ["projects", allOf(wasEntered, not(willBeEntered))],
      },
    !hasEnded(event, now) &&
      hasEnded(after, now) && {
        code: "event_ends",
        message:
          "The event has then ended: projects lock, and anyone can read them and see who made them.",
      },
    hasEnded(event, now) &&
      !hasEnded(after, now) && {
        code: "projects_unlock",
        message: "Projects can be edited again, and are no longer public.",
        on: ["projects", wasEntered],
      },
  ];
};
