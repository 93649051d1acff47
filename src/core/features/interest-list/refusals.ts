import { defineRefusals } from "../../kernel/refusals.ts";

export const interestListRefusals = defineRefusals({
  subscriber_not_found: ["not_found", "There is no such subscriber."],
});
