import type { CompatibleApi } from "./framework/api.ts";
import { hackerApi } from "./hackerapi/index.ts";
import { hackthe6ix } from "./hackthe6ix/index.ts";
import { lcs } from "./lcs/index.ts";
import { leagueOfCode } from "./league-of-code/index.ts";
import { losAltos } from "./los-altos/index.ts";
import { prompt } from "./prompt/index.ts";

export const COMPATIBLE_APIS: readonly CompatibleApi[] = [
  // Single-event systems
  losAltos,
  hackerApi,
  hackthe6ix,
  lcs,
  // Systems that span events
  leagueOfCode,
  prompt,
];
