import type { Manifest } from "../manifest.ts";
import { filterRefusals } from "./refusals.ts";

export const filtersManifest = {
  name: "filters",
  refusals: filterRefusals,
  personalData: "none",
} satisfies Manifest;
