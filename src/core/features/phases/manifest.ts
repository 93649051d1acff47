import type { Manifest } from "../../kernel/manifest.ts";
import { phaseData } from "./personal-data.ts";
import { phaseRefusals } from "./refusals.ts";
import { phaseUses } from "./uses.ts";

export const phasesManifest = {
  name: "phases",
  refusals: phaseRefusals,
  uses: phaseUses,
  personalData: phaseData,
} satisfies Manifest;
