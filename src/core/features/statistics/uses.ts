import { type UseSource, usesKeys } from "../../kernel/uses/uses.ts";
import { statisticsSettings } from "./settings.ts";

export const statisticsUses: UseSource[] = [
  {
    of: "question",
    kind: "publicCounts",
    noun: "the public counts",
    effect: "A site that shows them gets no counts for a question that no form asks.",
    select: ({ event }) => usesKeys(statisticsSettings.of(event).publicCountKeys),
  },
];
