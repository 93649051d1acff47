import type { Manifest } from "../../kernel/manifest.ts";
import { searchData } from "./personal-data.ts";
import { searchRefusals } from "./refusals.ts";
import { searchUses } from "./uses.ts";

export const searchManifest = {
  name: "search",
  refusals: searchRefusals,
  uses: searchUses,
  personalData: searchData,
} satisfies Manifest;
