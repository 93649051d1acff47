import { defineRefusals } from "../../kernel/refusals.ts";

export const dayOfRefusals = defineRefusals({
  schedule_item_not_found: ["not_found", "Hackdesk keeps no such item in this schedule."],
  too_many_schedule_items: ["conflict", "A schedule may have at most 1,000 items."],
  announcement_not_found: ["not_found", "Hackdesk keeps no such announcement."],
  slack_id_missing: ["conflict", "Both people must have given their Slack id."],
  slack_id_refused: ["conflict", "Slack cannot reach one of the two people."],
});
