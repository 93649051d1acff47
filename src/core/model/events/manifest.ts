import type { Manifest } from "../../kernel/manifest.ts";
import { eventRefusals } from "./refusals.ts";

export const eventsManifest = {
  name: "events",
  refusals: eventRefusals,
  personalData: "none",
} satisfies Manifest;
