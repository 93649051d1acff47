import { defineRefusals } from "../../kernel/refusals.ts";

export const identityRefusals = defineRefusals({
  provider_not_found: ["not_found", "There is no such sign-in provider."],
  invalid_state: ["invalid", "This attempt has expired, was used, or was begun by someone else."],
  provider_refused: ["unauthenticated", "The provider did not confirm who you are."],
  provider_gave_no_email: ["forbidden", "The provider gave no email address."],
  email_not_vouched: [
    "conflict",
    "This address has an account, and the provider does not vouch for it. Sign in another way, then link the provider.",
  ],
  not_staff_domain: ["forbidden", "This Google account is not in the staff's domain."],
  identity_not_found: ["not_found", "You have no such identity."],
  identity_taken: ["conflict", "This identity is linked to another account."],
  last_sign_in: ["conflict", "Confirm your address or set a password first."],
});
