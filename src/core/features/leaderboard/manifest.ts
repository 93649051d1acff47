import type { Manifest } from "../../kernel/manifest.ts";
import { leaderboardData } from "./personal-data.ts";
import { leaderboardRefusals } from "./refusals.ts";
import { leaderboardSettings } from "./settings.ts";

export const leaderboardManifest = {
  name: "leaderboard",
  refusals: leaderboardRefusals,
  settings: leaderboardSettings,
  personalData: leaderboardData,
} satisfies Manifest;
