import { sql } from "drizzle-orm";
import type { Forecast } from "../../model/events/effects.ts";
import { teamSize } from "./membership.ts";
import { teams } from "./tables.ts";
import { areTeamsLocked } from "./window.ts";

export const forecastTeams: Forecast = ({ event, now }, after) => {
  const size = teamSize(sql`${teams.id}`);
  const staysIn = "A project that they have entered stays in.";
  return [
    after.maxTeamSize < event.maxTeamSize && {
      code: "teams_too_large",
      message: `Teams of more than ${after.maxTeamSize} keep their members, but cannot enter a project while more than that attend. ${staysIn}`,
      on: ["teams", sql`${size} > ${after.maxTeamSize}`],
    },
    after.minTeamSize > event.minTeamSize && {
      code: "teams_too_small",
      message: `Teams of fewer than ${after.minTeamSize} cannot enter a project. ${staysIn}`,
      on: ["teams", sql`${size} < ${after.minTeamSize}`],
    },
    !areTeamsLocked({ event, now }) &&
      areTeamsLocked({ event: after, now }) && {
        code: "teams_lock",
        message: "Teams can no longer be changed by their members.",
        on: ["teams", sql`1`],
      },
  ];
};
