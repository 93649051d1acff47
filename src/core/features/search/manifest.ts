import type { Manifest } from "../../kernel/manifest.ts";
import { searchData } from "./personal-data.ts";
import { searchRefusals } from "./refusals.ts";

export const searchManifest = {
  name: "search",
  refusals: searchRefusals,
  personalData: searchData,
} satisfies Manifest;
