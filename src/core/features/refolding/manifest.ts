import type { Manifest } from "../../kernel/manifest.ts";
import { refold } from "./refold.ts";

export const refoldingManifest = {
  name: "refolding",
  personalData: "none",
  schedule: { everyMinute: { refold } },
} satisfies Manifest;
