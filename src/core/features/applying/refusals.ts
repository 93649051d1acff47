import { defineRefusals } from "../../kernel/refusals.ts";

export const applyingRefusals = defineRefusals({
  registration_locked: ["conflict", "This cannot be changed after submission."],
  email_not_verified: ["forbidden", "Confirm your email address before you submit."],
  consent_not_needed: ["conflict", "No guardian's consent is awaited for this registration."],
});
