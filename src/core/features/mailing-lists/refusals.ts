import { defineRefusals } from "../../kernel/refusals.ts";

export const mailingListRefusals = defineRefusals({
  mailing_list_not_found: ["not_found", "There is no such mailing list."],
  mailing_list_taken: ["conflict", "Another mailing list already fills that list."],
  too_many_mailing_lists: ["conflict", "The event has as many mailing lists as it may."],
});
