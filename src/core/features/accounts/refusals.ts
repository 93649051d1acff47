import { defineRefusals } from "../../kernel/refusals.ts";

export const accountRefusals = defineRefusals({
  account_not_found: ["not_found", "There is no such account."],
  invalid_credentials: ["unauthenticated", "No account has this name and password."],
  wrong_password: ["forbidden", "That is not the account's password."],
  email_taken: ["conflict", "This address already has an account."],
  username_taken: ["conflict", "Someone else has this username."],
  already_verified: ["conflict", "This address has already been confirmed."],
  account_has_owner: ["conflict", "Someone signs in to this account, or it holds a staff role."],
});
