import { defineRefusals } from "../../kernel/refusals.ts";

export const formRefusals = defineRefusals({
  form_not_found: ["not_found", "This event has no such form."],
  form_in_use: ["conflict", "Registrations use this form."],
  form_has_answers: ["conflict", "The change does not fit answers that are already stored."],
  form_changed: ["conflict", "The event's forms have just changed. Try again."],
});
