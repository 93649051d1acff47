import type { Manifest } from "../../kernel/manifest.ts";
import { profileData } from "./personal-data.ts";
import { profileRefusals } from "./refusals.ts";

export const publicProfilesManifest = {
  name: "public-profiles",
  refusals: profileRefusals,
  personalData: profileData,
} satisfies Manifest;
