import type { Manifest } from "../../kernel/manifest.ts";

export const healthManifest = {
  name: "health",
  personalData: "none",
} satisfies Manifest;
