import { defineRefusals } from "../../kernel/refusals.ts";

export const searchRefusals = defineRefusals({
  saved_filter_not_found: ["not_found", "This event has no such saved filter."],
  saved_filter_in_use: ["conflict", "A mailing list uses this saved filter."],
  too_many_saved_filters: ["conflict", "An event may have at most 200 saved filters."],
  audience_unreleased: [
    "invalid",
    "Choosing people by their decision or seat would tell them, or outsiders, of unreleased decisions. Choose by the released decision or the status.",
  ],
});
