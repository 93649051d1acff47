import type { Manifest } from "../manifest.ts";
import { forgetExpiredLinks } from "./links.ts";
import { linkData } from "./personal-data.ts";
import { linkRefusals } from "./refusals.ts";

export const linksManifest = {
  name: "links",
  refusals: linkRefusals,
  personalData: linkData,
  schedule: { hourly: { forgetExpiredLinks } },
} satisfies Manifest;
