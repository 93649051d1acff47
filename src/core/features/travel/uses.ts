import { type UseSource, usesKeys } from "../../kernel/uses/uses.ts";
import { travelSettings } from "./settings.ts";

export const travelUses: UseSource[] = [
  {
    of: "question",
    kind: "travel",
    noun: "travel reimbursement",
    effect: "No amount can be worked out for someone who has not answered.",
    select: ({ event }) =>
      usesKeys(travelSettings.of(event).travelDestination ? ["travelOrigin", "travelMode"] : []),
  },
];
