import { defineRefusals } from "../../kernel/refusals.ts";

export const accessRefusals = defineRefusals({
  role_not_found: ["not_found", "There is no such role."],
  role_name_taken: ["conflict", "Another role has this name."],
  role_built_in: ["conflict", "A built-in role cannot be changed."],
  role_in_use: ["conflict", "Someone, or an API token, still holds this role."],
  role_binding_not_found: ["not_found", "Nobody holds that role here."],
  invitation_not_found: ["not_found", "There is no such invitation."],
  invitation_for_another: ["forbidden", "This invitation was sent to another address."],
  inviter_lacks_right: ["forbidden", "Whoever sent this invitation can no longer give its roles."],
  api_token_not_found: ["not_found", "There is no such API token."],
  setup_done: ["conflict", "This deployment has been set up."],
  wrong_setup_token: ["forbidden", "That is not the deployment's SETUP_TOKEN."],
});
