import type { Manifest } from "../../kernel/manifest.ts";
import { phaseData } from "./personal-data.ts";
import { phaseRefusals } from "./refusals.ts";

export const phasesManifest = {
  name: "phases",
  refusals: phaseRefusals,
  personalData: phaseData,
} satisfies Manifest;
