import type { Manifest } from "../../kernel/manifest.ts";
import { formRefusals } from "./refusals.ts";
import { formUses } from "./uses.ts";

export const formsManifest = {
  name: "forms",
  refusals: formRefusals,
  uses: formUses,
  personalData: "none",
} satisfies Manifest;
