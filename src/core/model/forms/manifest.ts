import type { Manifest } from "../../kernel/manifest.ts";
import { formRefusals } from "./refusals.ts";

export const formsManifest = {
  name: "forms",
  refusals: formRefusals,
  personalData: "none",
} satisfies Manifest;
