import { defineRefusals } from "../../kernel/refusals.ts";

export const admissionRefusals = defineRefusals({
  no_offer: ["conflict", "There is no offer to answer."],
  rsvp_closed: ["forbidden", "The RSVP deadline has passed."],
  already_declined: ["conflict", "This offer has been declined."],
  rsvp_after_check_in: ["conflict", "An RSVP cannot change after check-in."],
  guarantee_needs_yes: ["conflict", "A seat can be guaranteed only to someone who said yes."],
  facts_changed: ["conflict", "The registration has changed since you read it."],
});
