import type { Manifest } from "../../kernel/manifest.ts";
import { forgetOldSignIns } from "./flows.ts";
import { identityData } from "./personal-data.ts";
import { identityRefusals } from "./refusals.ts";

export const identitiesManifest = {
  name: "identities",
  refusals: identityRefusals,
  personalData: identityData,
  schedule: { hourly: { forgetOldSignIns } },
} satisfies Manifest;
