import { readsQuestions, type UseSource } from "../../kernel/uses/uses.ts";
import { travelSettings } from "./settings.ts";

export const travelUses: UseSource[] = [
  {
    of: "question",
    kind: "travel",
    noun: "travel reimbursement",
    effect: "No amount can be worked out for someone who has not answered.",
    select: ({ event }) =>
      readsQuestions(
        travelSettings.of(event).travelDestination ? ["travelOrigin", "travelMode"] : [],
      ),
  },
];
