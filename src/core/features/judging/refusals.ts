import { defineRefusals } from "../../kernel/refusals.ts";

export const judgingRefusals = defineRefusals({
  judging_closed: ["forbidden", "Judging is not open."],
  not_your_assignment: ["conflict", "This is not the project that you were given."],
});
