import type { Manifest } from "../../kernel/manifest.ts";
import { accessData } from "./personal-data.ts";
import { accessRefusals } from "./refusals.ts";

export const accessManifest = {
  name: "access",
  refusals: accessRefusals,
  personalData: accessData,
} satisfies Manifest;
