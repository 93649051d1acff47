import { defineRefusals } from "../../kernel/refusals.ts";

export const travelRefusals = defineRefusals({
  no_travel_destination: ["conflict", "Say in the event's settings where people travel to first."],
  travel_budget_spent: ["conflict", "The amounts that people hold leave too little of the budget."],
  distances_pending: ["conflict", "Some distances are not known yet. Send this again."],
  amounts_changed: ["conflict", "Some amounts became held meanwhile. Send this again."],
  reimbursement_not_found: ["not_found", "This person has no amount."],
});
