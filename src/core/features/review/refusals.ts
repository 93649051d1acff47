import { defineRefusals } from "../../kernel/refusals.ts";

export const reviewRefusals = defineRefusals({
  not_an_application: [
    "conflict",
    "This is not an application that has been submitted and stands.",
  ],
  conflict_of_interest: ["forbidden", "You cannot review your own or a teammate's application."],
  already_decided: ["conflict", "This application has already been decided."],
});
