import type { Manifest } from "../../kernel/manifest.ts";
import { schoolRefusals } from "./refusals.ts";

export const schoolsManifest = {
  name: "schools",
  refusals: schoolRefusals,
  personalData: "none",
} satisfies Manifest;
