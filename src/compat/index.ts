import type { CompatibleApi } from "./framework/api.ts";
import { leagueOfCode } from "./league-of-code/index.ts";

export const COMPATIBLE_APIS: readonly CompatibleApi[] = [
  // Single-event systems
  // Systems that span events
  leagueOfCode,
];
