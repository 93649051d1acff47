import type { Manifest } from "../manifest.ts";
import { tableRefusals } from "./refusals.ts";

export const tabularManifest = {
  name: "tabular",
  refusals: tableRefusals,
  personalData: "none",
} satisfies Manifest;
