import { defineRefusals } from "../../kernel/refusals.ts";

export const projectRefusals = defineRefusals({
  event_not_started: ["forbidden", "The event has not started."],
  event_ended: ["forbidden", "The event has ended."],
  event_not_ended: ["forbidden", "Projects are public once the event has ended."],
  project_not_found: ["not_found", "There is no such project."],
  not_taking_part: ["conflict", "Your team is not in the contest. Check its size."],
  table_number_taken: ["conflict", "Another project has this table."],
});
