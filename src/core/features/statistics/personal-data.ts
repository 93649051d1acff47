import type { PersonalData } from "../../kernel/personal-data.ts";
import { dropCached } from "./cache.ts";

export const statisticsData: PersonalData = {
  erase: () => undefined,
  // A count is listed under the answer as it was typed, which may be one person's.
  async forget(ctx, { eventIds }) {
    const prefixes = eventIds.flatMap((id) => [`statistics:${id}:`, `public-counts:${id}:`]);
    await Promise.all(prefixes.map((prefix) => dropCached(ctx, prefix)));
  },
  export: {},
};
