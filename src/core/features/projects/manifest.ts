import type { Manifest } from "../../kernel/manifest.ts";
import { forecastProjects } from "./forecast.ts";
import { projectData } from "./personal-data.ts";
import { projectRefusals } from "./refusals.ts";
import { projectSettings } from "./settings.ts";

export const projectsManifest = {
  name: "projects",
  refusals: projectRefusals,
  settings: projectSettings,
  personalData: projectData,
  forecastEventChange: forecastProjects,
} satisfies Manifest;
