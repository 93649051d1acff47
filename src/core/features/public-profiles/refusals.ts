import { defineRefusals } from "../../kernel/refusals.ts";

export const profileRefusals = defineRefusals({
  profile_not_found: ["not_found", "Nobody has this username."],
  cannot_follow_self: ["conflict", "You cannot follow yourself."],
});
