import { defineRefusals } from "../../kernel/refusals.ts";

export const doorRefusals = defineRefusals({
  invalid_ticket: [
    "invalid",
    "This is not a ticket for this event, or a newer one has replaced it.",
  ],
  not_admissible: ["conflict", "This person has no place at the event."],
  already_checked_in: ["conflict", "This person has already checked in."],
  not_checked_in: ["conflict", "This person has not checked in."],
  scan_limit_reached: ["conflict", "This person has been scanned here as often as is allowed."],
  nonce_reused: ["conflict", "This nonce was used for another person or checkpoint."],
  scan_not_found: ["not_found", "There is no such scan."],
  checkpoint_not_found: ["not_found", "There is no such checkpoint."],
  checkpoint_key_taken: ["conflict", "Another checkpoint has this key."],
  checkpoint_has_scans: ["conflict", "Deleting this checkpoint would delete its scans."],
  code_already_linked: ["conflict", "This code is linked to someone else."],
  code_not_linked: ["not_found", "This person has no such code."],
});
