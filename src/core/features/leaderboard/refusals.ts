import { defineRefusals } from "../../kernel/refusals.ts";

export const leaderboardRefusals = defineRefusals({
  leaderboard_not_published: ["not_found", "The leaderboard has not been published."],
});
