import type { Manifest } from "../../kernel/manifest.ts";
import { forgetEndedSessions } from "./end-sessions.ts";
import { accountData } from "./personal-data.ts";
import { accountRefusals } from "./refusals.ts";

export const accountsManifest = {
  name: "accounts",
  refusals: accountRefusals,
  personalData: accountData,
  schedule: { hourly: { forgetEndedSessions } },
} satisfies Manifest;
