import type { Manifest } from "../../kernel/manifest.ts";
import { interestListData } from "./personal-data.ts";
import { interestListRefusals } from "./refusals.ts";

export const interestListManifest = {
  name: "interest-list",
  refusals: interestListRefusals,
  personalData: interestListData,
} satisfies Manifest;
