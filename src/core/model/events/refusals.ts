import { defineRefusals } from "../../kernel/refusals.ts";

export const eventRefusals = defineRefusals({
  event_not_found: ["not_found", "There is no such event."],
  slug_taken: ["conflict", "Another event has this short name."],
  event_deleted: [
    "conflict",
    "The event has been deleted, so it tells nobody anything. Restore it first.",
  ],
  event_already_deleted: ["conflict", "The event has already been deleted."],
  event_not_deleted: ["conflict", "The event has not been deleted."],
  seats_in_use: ["conflict", "More seats than that are already taken."],
});
