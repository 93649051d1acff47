import { defineRefusals } from "../../kernel/refusals.ts";

export const teamRefusals = defineRefusals({
  team_not_found: ["not_found", "There is no such team."],
  invalid_team_code: ["not_found", "No team has this code."],
  team_full: ["conflict", "The team is full."],
  already_in_team: ["conflict", "A person can be in only one team."],
  not_in_team: ["conflict", "You are not in a team."],
  not_team_leader: ["forbidden", "Only the team's leader can do this."],
  leader_must_stay: ["conflict", "The leader has to pass on the lead first."],
  member_not_found: ["not_found", "The team has no such member."],
  cannot_join_teams: ["conflict", "Only a hacker who has not withdrawn can be in a team."],
  teams_locked: ["forbidden", "Teams can no longer be changed."],
  team_changed: ["conflict", "The team changed meanwhile. Try again."],
});
