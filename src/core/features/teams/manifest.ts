import type { Manifest } from "../../kernel/manifest.ts";
import { forecastTeams } from "./forecast.ts";
import { teamData } from "./personal-data.ts";
import { teamRefusals } from "./refusals.ts";

export const teamsManifest = {
  name: "teams",
  refusals: teamRefusals,
  personalData: teamData,
  forecastEventChange: forecastTeams,
} satisfies Manifest;
